package io.kernelpool.stream;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.event.Input;
import io.kernelpool.state.EventCodecs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Packs a group's inputs, in order, into one record of the internal topic, since a record costs
 * Kafka more than a small event costs the engine. Nobody sees a record before its commit, so
 * holding inputs until then delays nothing. It is not thread-safe.
 */
final class Parcels {
  /** Bounds the work that one record sets off. */
  static final int MOST_INPUTS = 64;

  /** A version byte, then inputs to the end. Version 1 held exactly one. */
  private static final int VERSION = 2;

  /** Well under the least cap on a record. A larger input travels alone. */
  private static final int MOST_BYTES = 8 << 10;

  private static final int MOST_BYTES_HELD = 1 << 20;

  private final Consumer<Record<String, byte[]>> out;
  private final Map<String, Open> byGroup = new LinkedHashMap<>();
  private int bytesHeld;

  private static final class Open {
    private final long begunAt;
    private final List<byte[]> inputs = new ArrayList<>();
    private int bytes;

    Open(long begunAt) {
      this.begunAt = begunAt;
    }
  }

  Parcels(Consumer<Record<String, byte[]>> out) {
    this.out = out;
  }

  /** An input as a parcel holds it. Alone in one, it takes a byte more. */
  static byte[] packed(Input input) {
    return ByteWriter.bytesOf(bytes -> bytes.put(EventCodecs.INPUT, input));
  }

  static List<Input> unpack(byte[] parcel) {
    List<Input> inputs = new ArrayList<>();
    for (ByteReader in = Codec.open(parcel, VERSION); in.hasMore(); ) {
      inputs.add(in.get(EventCodecs.INPUT));
    }
    return inputs;
  }

  void add(String group, byte[] packed, long now) {
    Open parcel = byGroup.get(group);
    if (parcel != null && parcel.bytes + packed.length > MOST_BYTES) {
      send(group, parcel);
      parcel = null;
    }
    if (parcel == null) {
      parcel = new Open(now);
      byGroup.put(group, parcel);
    }
    parcel.inputs.add(packed);
    parcel.bytes += packed.length;
    bytesHeld += packed.length;
    if (parcel.inputs.size() == MOST_INPUTS || parcel.bytes > MOST_BYTES) {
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
    byte[] value =
        ByteWriter.bytesOf(bytes -> parcel.inputs.forEach(bytes.putByte(VERSION)::putRaw));
    out.accept(new Record<>(group, value, parcel.begunAt));
    byGroup.remove(group);
    bytesHeld -= parcel.bytes;
  }
}
