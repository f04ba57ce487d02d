package io.kernelpool.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.kafka.cluster.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavingStoreTest {
  /** The key that lists the series as waiting for the clock. */
  private static final byte[] WAITING_S = ByteWriter.bytesOf(out -> out.putByte('d').putText("s"));

  @TempDir Path folder;

  private TopologyTestDriver driverOf(StreamsBuilder builder) {
    new KernelpoolTopology().addTo(builder);
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    return new TopologyTestDriver(builder.build(), settings, Instant.EPOCH);
  }

  private static void forecast(TopologyTestDriver driver, String target) {
    driver
        .createInputTopic("kernelpool.forecasts", new StringSerializer(), new StringSerializer())
        .pipeInput(
            null,
            """
            {"series":"s","target":"%s","member":"m","distribution":{"type":"point","value":1}}
            """
                .formatted(target),
            0L);
  }

  @Test
  void aStoreThatWasHandedOverKeepsTheWaitsThatAnotherInstanceNoted() {
    try (TopologyTestDriver driver = driverOf(new StreamsBuilder())) {
      forecast(driver, "t");
      SavingStore store = SavingStore.within(driver.getKeyValueStore(Topics.SERIES_STORE));
      byte[] note = store.get(Bytes.wrap(WAITING_S));
      assertThat(note).isNotNull();
      // The round is published, so this instance means to strike the series off in a while.
      driver.advanceWallClockTime(Duration.ofSeconds(3));

      store.clearCache();
      driver.advanceWallClockTime(Duration.ofMinutes(1));
      store.flushCache();
      assertThat(store.get(Bytes.wrap(WAITING_S))).isEqualTo(note);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {Topics.SERIES_STORE, DecodeProcessor.HOOK_STORE})
  void aStreamsThatCommitsWithoutFlushingIsStoppedWithNothingUnsaved(String name) {
    StreamsBuilder builder =
        new StreamsBuilder() {
          @Override
          public StreamsBuilder addStateStore(StoreBuilder<?> store) {
            return super.addStateStore(store.name().equals(name) ? new Unflushed(store) : store);
          }
        };
    try (TopologyTestDriver driver = driverOf(builder)) {
      forecast(driver, "first");
      StateStore series = driver.getAllStateStores().get(Topics.SERIES_STORE);
      assertThat(SavingStore.within(series).get(Bytes.wrap(WAITING_S))).isNotNull();
      assertThatThrownBy(() -> forecast(driver, "second"))
          .rootCause()
          .hasMessageContainingAll("without flushing the cache of " + name, "kafka-streams");
    }
  }

  @Test
  void underAStreamsThatFlushesEveryRoundIsPublished() {
    try (TopologyTestDriver driver = driverOf(new StreamsBuilder())) {
      List.of("first", "second", "third").forEach(target -> forecast(driver, target));
      driver.advanceWallClockTime(Duration.ofSeconds(3));
      assertThat(
              driver
                  .createOutputTopic(
                      "kernelpool.pooled", new ByteArrayDeserializer(), new ByteArrayDeserializer())
                  .getQueueSize())
          .isEqualTo(3);
    }
  }

  /** Hides Streams' call to flush from the store within. */
  private record Unflushed(StoreBuilder<?> inner) implements StoreBuilder<StateStore> {
    @Override
    public StateStore build() {
      return new WrappedStateStore<StateStore, Bytes, byte[]>(inner.build()) {
        @Override
        public void init(StateStoreContext context, StateStore root) {
          super.init(context, this);
        }

        @Override
        public void flushCache() {}
      };
    }

    @Override
    public StoreBuilder<StateStore> withCachingEnabled() {
      return this;
    }

    @Override
    public StoreBuilder<StateStore> withCachingDisabled() {
      return this;
    }

    @Override
    public StoreBuilder<StateStore> withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public StoreBuilder<StateStore> withLoggingDisabled() {
      return this;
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
}
