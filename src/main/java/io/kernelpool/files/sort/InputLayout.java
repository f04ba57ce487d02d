package io.kernelpool.files.sort;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Tick;

/** Events or prices in a sort's spill file. */
public final class InputLayout {
  public static final Sorter.Layout<Event> EVENTS = of(Event.class);
  public static final Sorter.Layout<Tick> TICKS = of(Tick.class);

  private InputLayout() {}

  private static <T extends Input> Sorter.Layout<T> of(Class<T> kind) {
    return Sorter.Layout.of(
        new Codec<T>(
            (out, input) -> out.put(InputCodecs.INPUT, input),
            in -> kind.cast(in.get(InputCodecs.INPUT))),
        InputLayout::weight);
  }

  private static long weight(Input input) {
    if (input instanceof Tick tick) {
      return 80L + (tick.quote() == null ? 0 : 32) + (tick.extremes() == null ? 0 : 32);
    }
    return 400 + (input instanceof Forecast forecast ? 16L * forecast.distribution().numbers() : 0);
  }
}
