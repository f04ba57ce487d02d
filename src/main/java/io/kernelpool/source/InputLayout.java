package io.kernelpool.source;

import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Input;
import io.kernelpool.event.Tick;
import io.kernelpool.state.EventCodecs;
import java.nio.ByteBuffer;

/** Events or prices in a sort's spill file. */
record InputLayout<T extends Input>(Class<T> kind) implements Sorter.Layout<T> {
  static final InputLayout<Event> EVENTS = new InputLayout<>(Event.class);
  static final InputLayout<Tick> TICKS = new InputLayout<>(Tick.class);

  @Override
  public byte[] encode(T input) {
    return EventCodecs.INPUT.encode(input);
  }

  @Override
  public T decode(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.get(copy);
    return kind.cast(EventCodecs.INPUT.decode(copy));
  }

  @Override
  public long weight(T input) {
    if (input instanceof Tick) {
      return 80;
    }
    return 400 + (input instanceof Forecast forecast ? 16L * forecast.distribution().numbers() : 0);
  }
}
