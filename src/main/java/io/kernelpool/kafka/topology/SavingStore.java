package io.kernelpool.kafka.topology;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * A key-value store that runs a hook just before each commit, when Streams has its stores flush
 * their caches. What the hook writes or forwards is sent in the transaction that is about to
 * commit.
 *
 * <p>Streams has no public hook at that point, so this leans on its internal classes, and does not
 * take them on trust. Until it has seen a flush it runs the hook after all work, and a commit that
 * passes without one stops the application, with nothing unsaved.
 */
final class SavingStore extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>
    implements KeyValueStore<Bytes, byte[]> {
  private @Nullable InternalProcessorContext<?, ?> context;
  private @Nullable Hook hook;
  private Trust trust = Trust.UNTRIED;

  private record Hook(ProcessorNode<?, ?, ?, ?> owner, Runnable save) {}

  /** Whether Streams is known to flush this store before it commits. */
  private enum Trust {
    UNTRIED,
    ON_TRIAL,
    PROVEN
  }

  private SavingStore(KeyValueStore<Bytes, byte[]> store) {
    super(store);
  }

  /** Builds such stores around those of another builder, which must not cache. */
  record Builder(StoreBuilder<KeyValueStore<Bytes, byte[]>> inner)
      implements StoreBuilder<SavingStore> {
    @Override
    public SavingStore build() {
      return new SavingStore(inner.build());
    }

    @Override
    public Builder withCachingEnabled() {
      throw new UnsupportedOperationException("A cache would be flushed before the hook writes");
    }

    @Override
    public Builder withCachingDisabled() {
      return this;
    }

    @Override
    public Builder withLoggingEnabled(Map<String, String> config) {
      return new Builder(inner.withLoggingEnabled(config));
    }

    @Override
    public Builder withLoggingDisabled() {
      return new Builder(inner.withLoggingDisabled());
    }

    @Override
    public Map<String, String> logConfig() {
      return inner.logConfig();
    }

    @Override
    public boolean loggingEnabled() {
      return inner.loggingEnabled();
    }

    @Override
    public String name() {
      return inner.name();
    }
  }

  /** The store beneath the wrappers that Streams hands to a processor. */
  static SavingStore within(StateStore store) {
    return store instanceof SavingStore found
        ? found
        : within(((WrappedStateStore<?, ?, ?>) store).wrapped());
  }

  /**
   * Sets the hook, which may forward as the calling processor. It outlives that processor's close,
   * since a suspended task may still commit, and ends when the task gives the store up.
   */
  void beforeCommit(Runnable save) {
    runHook();
    hook = new Hook(requireNonNull(context).currentNode(), save);
    trust = trust == Trust.PROVEN ? trust : Trust.UNTRIED;
  }

  /** Must follow every record or timer that may have left something to save. */
  void afterWork() {
    if (trust == Trust.PROVEN) {
      return;
    }
    InternalProcessorContext<?, ?> task = requireNonNull(context);
    runHook();
    // Streams lowers this flag at each commit.
    if (trust == Trust.ON_TRIAL && !task.processorMetadata().needsCommit()) {
      throw new IllegalStateException(
          "This Kafka Streams commits without flushing the cache of "
              + name()
              + ", so it would commit offsets with Kernelpool's state unsaved. Nothing has been"
              + " lost. Use a version of kafka-streams that Kernelpool's manual names, and don't"
              + " wrap its stores.");
    }
    task.processorMetadata().setNeedsCommit(true);
    task.commit();
    trust = Trust.ON_TRIAL;
  }

  @Override
  public void init(StateStoreContext storeContext, StateStore root) {
    context = (InternalProcessorContext<?, ?>) storeContext;
    hook = null;
    super.init(storeContext, root);
  }

  @Override
  public void flushCache() {
    trust = Trust.PROVEN;
    runHook();
  }

  /**
   * The task becomes a standby, or stops being one, and keeps the store open. Another instance
   * writes it meanwhile, so the hook's view of it is stale.
   */
  @Override
  public void clearCache() {
    hook = null;
  }

  /** After an aborted transaction the store is closed, and what was not saved must stay unsaved. */
  @Override
  public void close() {
    hook = null;
    super.close();
  }

  private void runHook() {
    if (hook == null) {
      return;
    }
    InternalProcessorContext<?, ?> task = requireNonNull(context);
    ProcessorRecordContext outer = task.recordContext();
    ProcessorNode<?, ?, ?, ?> outerNode = task.currentNode();
    task.setCurrentNode(hook.owner);
    // The changelog takes its timestamps from the record in hand, and between records there is
    // none.
    task.setRecordContext(
        new ProcessorRecordContext(task.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
    try {
      hook.save.run();
    } finally {
      task.setRecordContext(outer);
      task.setCurrentNode(outerNode);
    }
  }

  @Override
  public byte[] get(Bytes key) {
    return wrapped().get(key);
  }

  @Override
  public void put(Bytes key, byte[] value) {
    wrapped().put(key, value);
  }

  @Override
  public byte[] putIfAbsent(Bytes key, byte[] value) {
    return wrapped().putIfAbsent(key, value);
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    wrapped().putAll(entries);
  }

  @Override
  public byte[] delete(Bytes key) {
    return wrapped().delete(key);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    return wrapped().range(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return wrapped().all();
  }

  @Override
  public long approximateNumEntries() {
    return wrapped().approximateNumEntries();
  }
}
