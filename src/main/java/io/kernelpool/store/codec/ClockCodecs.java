package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.InputClock;
import java.util.List;

/** The layout of a group's clocks, with any input that waits at them. */
public final class ClockCodecs {
  /** Stored by position. */
  private static final List<InputKind> KINDS =
      List.of(InputKind.FORECASTS, InputKind.OUTCOMES, InputKind.RATES);

  private static final Codec<InputClock.Leap> LEAP =
      new Codec<>(
          (out, leap) ->
              out.put(InputCodecs.INPUT, leap.input())
                  .putInt(leap.denials())
                  .putLong(leap.deniedThrough()),
          in -> new InputClock.Leap(in.get(InputCodecs.INPUT), in.getInt(), in.getLong()));

  private static final Codec<InputClock> CLOCK =
      new Codec<>(
          (out, clock) ->
              out.putLong(clock.reached())
                  .putLong(clock.reachedAt())
                  .putFlag(clock.paced())
                  .putDouble(clock.usualStride())
                  .putInt(clock.strides())
                  .putNullable(LEAP, clock.leap()),
          in ->
              new InputClock(
                  in.getLong(),
                  in.getLong(),
                  in.getFlag(),
                  in.getDouble(),
                  in.getInt(),
                  in.getNullable(LEAP)));

  private ClockCodecs() {}

  public static void write(ByteWriter out, GroupState group) {
    KINDS.forEach(kind -> out.put(CLOCK, group.clock(kind)));
  }

  public static void read(ByteReader in, GroupState group) {
    KINDS.forEach(kind -> group.restore(kind, in.get(CLOCK.since(3, InputClock.NEW))));
  }
}
