package io.kernelpool.kafka.topology;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Tick;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Packs a group's inputs, in order, into few records of the internal topic, since a record costs
 * Kafka more than a small event costs the engine. Under exactly-once nobody sees a record before
 * its commit, so holding inputs until then delays nothing. It is not thread-safe.
 *
 * <p>Streams commits only between records, so one holds prices, or else the events of one round.
 */
final class Parcels {
  static final int MOST_INPUTS = 64;

  /** A version byte, then inputs to the end. Version 1 held exactly one, and 2 no quotes. */
  private static final int VERSION = 3;

  /** Well under the least cap on a record. A larger input travels alone. */
  private static final int MOST_BYTES = 8 << 10;

  private static final int MOST_BYTES_HELD = 1 << 20;

  /** A record's timestamp is of its first input, and this header has the time of its last. */
  private static final String DECODED_BY = "t";

  private final Consumer<Record<String, byte[]>> out;
  private final Map<String, Open> byGroup = new LinkedHashMap<>();
  private int bytesHeld;

  /** A group's inputs that are held. They leave together, so the engine takes them in a run. */
  private static final class Open {
    private final long begunAt;
    private final List<List<byte[]>> records = new ArrayList<>(2);
    private final List<String> members = new ArrayList<>();
    private @Nullable Input last;
    private long lastAddedAt;
    private int inputs;
    private int bytes;

    Open(long begunAt) {
      this.begunAt = begunAt;
    }

    void add(Input input, byte[] packed) {
      if (!sharesRecord(input)) {
        records.add(new ArrayList<>());
        members.clear();
      }
      if (input instanceof Forecast forecast) {
        members.add(forecast.member());
      }
      records.get(records.size() - 1).add(packed);
      last = input;
      inputs++;
      bytes += packed.length;
    }

    private boolean sharesRecord(Input next) {
      if (!(last instanceof Forecast before && next instanceof Event event)) {
        return last instanceof Tick && next instanceof Tick;
      }
      return before.series().equals(event.series())
          && before.target().equals(event.target())
          && !(next instanceof Forecast forecast
              && (forecast.horizon() != before.horizon() || members.contains(forecast.member())));
    }
  }

  Parcels(Consumer<Record<String, byte[]>> out) {
    this.out = out;
  }

  /** An input as a parcel holds it. Alone in one, it takes a byte more. */
  static byte[] packed(Input input) {
    return ByteWriter.bytesOf(bytes -> bytes.put(InputCodecs.INPUT, input));
  }

  static List<Input> unpack(byte[] parcel) {
    List<Input> inputs = new ArrayList<>();
    for (ByteReader in = Codec.open(parcel, VERSION); in.hasMore(); ) {
      inputs.add(in.get(InputCodecs.INPUT));
    }
    return inputs;
  }

  /** The wall-clock time by which all of a record's inputs had been read from their topics. */
  static long decodedBy(Record<String, byte[]> record) {
    Header time = record.headers().lastHeader(DECODED_BY);
    return time == null ? record.timestamp() : ByteBuffer.wrap(time.value()).getLong();
  }

  void add(String group, Input input, byte[] packed, long now) {
    Open parcel = byGroup.get(group);
    if (parcel != null && parcel.bytes + packed.length > MOST_BYTES) {
      send(group, parcel);
      parcel = null;
    }
    if (parcel == null) {
      parcel = new Open(now);
      byGroup.put(group, parcel);
    }
    parcel.add(input, packed);
    parcel.lastAddedAt = now;
    bytesHeld += packed.length;
    if (parcel.inputs == MOST_INPUTS || parcel.bytes > MOST_BYTES) {
      send(group, parcel);
    } else if (bytesHeld > MOST_BYTES_HELD) {
      sendAll();
    }
  }

  /** Must be called before the inputs' offsets are committed. */
  void sendAll() {
    while (!byGroup.isEmpty()) {
      Map.Entry<String, Open> oldest = byGroup.entrySet().iterator().next();
      send(oldest.getKey(), oldest.getValue());
    }
  }

  private void send(String group, Open parcel) {
    Headers headers =
        new RecordHeaders()
            .add(DECODED_BY, ByteBuffer.allocate(Long.BYTES).putLong(parcel.lastAddedAt).array());
    for (List<byte[]> inputs : parcel.records) {
      byte[] value = ByteWriter.bytesOf(bytes -> inputs.forEach(bytes.putByte(VERSION)::putRaw));
      out.accept(new Record<>(group, value, parcel.begunAt, headers));
    }
    byGroup.remove(group);
    bytesHeld -= parcel.bytes;
  }
}
