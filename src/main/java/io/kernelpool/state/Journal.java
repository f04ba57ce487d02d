package io.kernelpool.state;

import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The events that a series has taken since its tables were last written, in order. */
public final class Journal {
  public static final char TAG = 'j';
  public static final Journal EMPTY = new Journal(new byte[0]);

  /** The events' layouts end to end, so that adding one does not encode the others again. */
  private static final Codec<Journal> CODEC =
      new Codec<>((out, journal) -> out.putBytes(journal.events), in -> new Journal(in.getBytes()));

  /** Each event rewrites the whole journal, so a long one would cost more than it saves. */
  private static final int MOST_BYTES = 2048;

  private final byte[] events;

  private Journal(byte[] events) {
    this.events = events;
  }

  /** A table with one entry, under key 0. */
  public static Table<Integer, Journal> in(Storage storage) {
    return storage.archive(TAG, Codec.INT, CODEC);
  }

  public boolean isEmpty() {
    return events.length == 0;
  }

  /** The journal with one more event, or null if there is no room for it. */
  public @Nullable Journal with(Event event) {
    if (event instanceof Forecast forecast
        && forecast.distribution().numbers() > MOST_BYTES / Double.BYTES) {
      return null;
    }
    byte[] longer = ByteWriter.bytesOf(out -> out.putRaw(events).put(EventCodecs.INPUT, event));
    return longer.length > MOST_BYTES ? null : new Journal(longer);
  }

  public void forEach(Consumer<Event> visitor) {
    for (ByteReader in = new ByteReader(events); in.hasMore(); ) {
      visitor.accept((Event) in.get(EventCodecs.INPUT));
    }
  }
}
