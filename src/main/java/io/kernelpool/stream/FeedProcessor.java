package io.kernelpool.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.cluster.Topics;
import io.kernelpool.event.Input;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.Windows;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/** Turns prices into outcomes and forecasts, and passes other events through. */
final class FeedProcessor extends ContextualProcessor<String, Input, String, Reading> {
  private final Windows windows;

  FeedProcessor(Windows windows) {
    this.windows = windows;
  }

  @Override
  public void process(Record<String, Input> record) {
    if (!(record.value() instanceof Tick tick)) {
      context().forward(record);
      return;
    }
    KeyValueStore<Bytes, byte[]> store = context().getStateStore(Topics.FEED_STORE);
    Bytes key = Bytes.wrap(tick.series().getBytes(UTF_8));
    byte[] stored = store.get(key);
    Feed next =
        stored == null
            ? Feed.startingAt(tick)
            : Feed.CODEC
                .decode(stored)
                .after(tick, windows, reading -> context().forward(record.withValue(reading)));
    store.put(key, Feed.CODEC.encode(next));
  }
}
