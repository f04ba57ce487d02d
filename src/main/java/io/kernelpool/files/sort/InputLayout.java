package io.kernelpool.files.sort;

import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Tick;
import java.nio.ByteBuffer;

/** Events or prices in a sort's spill file. */
public record InputLayout<T extends Input>(Class<T> kind) implements Sorter.Layout<T> {
  public static final InputLayout<Event> EVENTS = new InputLayout<>(Event.class);
  public static final InputLayout<Tick> TICKS = new InputLayout<>(Tick.class);

  @Override
  public byte[] encode(T input) {
    return InputCodecs.INPUT.encode(input);
  }

  @Override
  public T decode(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    return kind.cast(InputCodecs.INPUT.decode(copy));
  }

  @Override
  public long weight(T input) {
    if (input instanceof Tick tick) {
      return 80L + (tick.quote() == null ? 0 : 32) + (tick.extremes() == null ? 0 : 32);
    }
    return 400 + (input instanceof Forecast forecast ? 16L * forecast.distribution().numbers() : 0);
  }
}
