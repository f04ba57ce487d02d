package io.kernelpool.stream;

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
 * <p>Streams has no public hook at that point, so this leans on its internal classes. {@code
 * StoredFormatTest} and the kill tests would fail if an upgrade of Kafka moved it.
 */
final class SavingStore extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>
    implements KeyValueStore<Bytes, byte[]> {
  private @Nullable InternalProcessorContext<?, ?> context;
  private @Nullable ProcessorNode<?, ?, ?, ?> owner;
  private Runnable beforeCommit = () -> {};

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
   * Sets the hook, which may forward as the calling processor, until the store closes. Any earlier
   * one runs a last time, so nothing is unsaved.
   */
  void beforeCommit(Runnable hook) {
    flushCache();
    owner = requireNonNull(context).currentNode();
    beforeCommit = hook;
  }

  /** After an aborted transaction the store is closed, and what was not saved must stay unsaved. */
  @Override
  public void close() {
    beforeCommit = () -> {};
    super.close();
  }

  @Override
  public void init(StateStoreContext storeContext, StateStore root) {
    context = (InternalProcessorContext<?, ?>) storeContext;
    beforeCommit = () -> {};
    super.init(storeContext, root);
  }

  @Override
  public void flushCache() {
    InternalProcessorContext<?, ?> task = requireNonNull(context);
    ProcessorRecordContext outer = task.recordContext();
    ProcessorNode<?, ?, ?, ?> outerNode = task.currentNode();
    task.setCurrentNode(owner);
    // The changelog takes its timestamps from the record in hand, and between records there is
    // none.
    task.setRecordContext(
        new ProcessorRecordContext(task.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
    try {
      beforeCommit.run();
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
