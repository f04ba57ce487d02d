package io.kernelpool.price.forecaster;

import static java.util.Objects.requireNonNullElseGet;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.price.market.Jumps;
import io.kernelpool.price.market.Market;
import io.kernelpool.price.market.News;
import java.util.SortedMap;
import java.util.TreeMap;

/** A member that stretches the shape of past returns to the size that it expects next. */
final class VolatilityForecaster implements Forecaster {
  /** From trials: the share of a departure from the long run's size that is left a bar later. */
  private static final double PERSISTENCE = 0.985;

  /** From trials: the same for what the last few ranges add, which passes quickly. */
  private static final double PASSING = 0.8;

  private final MemoryFormat<Memory> format;

  /** {@code shapes} go by horizon. */
  private record Memory(ReturnSizes sizes, SortedMap<Integer, ReturnShape> shapes, SizeRule rule) {
    ReturnShape shape(int horizon) {
      return requireNonNullElseGet(shapes.get(horizon), () -> ReturnShape.blank(horizon));
    }

    Memory with(int horizon, ReturnShape shape) {
      SortedMap<Integer, ReturnShape> next = new TreeMap<>(shapes);
      next.put(horizon, shape);
      return new Memory(sizes, next, rule);
    }

    Memory after(News news) {
      if (news instanceof News.Return next) {
        return new Memory(sizes.after(next), shapes, rule.after(sizes, next));
      }
      if (news instanceof News.Shifted shifted) {
        return new Memory(sizes.after(shifted.shift()), shapes, rule.shifted());
      }
      SortedMap<Integer, ReturnShape> decided = new TreeMap<>(shapes);
      decided.replaceAll((horizon, shape) -> shape.decided(((News.Decided) news).real()));
      return new Memory(sizes, decided, rule);
    }

    void write(ByteWriter out) {
      out.put(ReturnSizes.CODEC, sizes).putInt(shapes.size());
      shapes.forEach((horizon, shape) -> out.putInt(horizon).put(ReturnShape.CODEC, shape));
      rule.write(out);
    }

    Memory read(ByteReader in) {
      ReturnSizes stored = in.get(ReturnSizes.CODEC);
      SortedMap<Integer, ReturnShape> byHorizon = new TreeMap<>();
      for (int left = in.getInt(); left > 0; left--) {
        byHorizon.put(in.getInt(), in.get(ReturnShape.CODEC));
      }
      return new Memory(stored, byHorizon, rule.read(in));
    }
  }

  VolatilityForecaster(String name, SizeRule rule) {
    Memory blank = new Memory(ReturnSizes.NONE, new TreeMap<>(), rule);
    format =
        new MemoryFormat<>(
            name, 2, new Codec<>((out, memory) -> memory.write(out), blank::read), blank);
  }

  @Override
  public String name() {
    return format.name();
  }

  @Override
  public int startsAfter() {
    return Market.WARM_UP;
  }

  @Override
  public Issued forecast(Outlook outlook, Memories memories) {
    Memory memory = memories.get(format);
    if (!memory.sizes.isWarm()) {
      return new Issued(null, memories);
    }
    Memory meanwhile = memory;
    for (News news : outlook.provisional()) {
      meanwhile = meanwhile.after(news);
    }
    double longRun = meanwhile.sizes.at(ReturnSizes.SPEEDS - 1);
    double size = meanwhile.rule.nextSize(meanwhile.sizes.steady());
    double passing = meanwhile.rule.nextSize(meanwhile.sizes) - size;
    double centre = 0;
    double squares = 0;
    for (int ahead = 0; ahead < outlook.horizon(); ahead++) {
      double scale = outlook.factors()[ahead] * Math.max(0, size + passing);
      centre += outlook.drifts()[ahead] * scale;
      squares += scale * scale;
      size = longRun + PERSISTENCE * (size - longRun);
      passing *= PASSING;
    }
    ReturnShape shape = memory.shape(outlook.horizon());
    ReturnShape next = shape.awaiting(outlook.position(), centre, Math.sqrt(squares));
    return new Issued(
        shape.forecast(centre, Math.sqrt(squares)),
        memories.with(format, memory.with(outlook.horizon(), next)));
  }

  @Override
  public Memories catchUp(double[] returns, Memories memories) {
    Memory memory = format.blank();
    for (double change : Jumps.tamed(returns)) {
      memory = memory.after(new News.Return(change));
    }
    return memories.with(format, memory);
  }

  @Override
  public Memories learn(News news, Memories memories) {
    return memories.with(format, memories.get(format).after(news));
  }

  @Override
  public Memories settle(
      int horizon, long position, double outcome, boolean inDoubt, Memories memories) {
    Memory memory = memories.get(format);
    return memories.with(
        format, memory.with(horizon, memory.shape(horizon).after(position, outcome, inDoubt)));
  }
}
