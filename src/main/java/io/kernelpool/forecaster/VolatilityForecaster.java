package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.distribution.ScalarDistribution;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A member that stretches the shape of past returns to the size that it expects next. A subclass
 * says what that size is, from the mean sizes of returns at four speeds.
 */
abstract class VolatilityForecaster implements Forecaster {
  /** How many bars each speed remembers. */
  private static final double[] MEMORIES = {5, 20, 100, 1000};

  static final int SPEEDS = MEMORIES.length;
  private static final int WARM_UP = 20;

  /** The share of a departure from the long run's size that is left a bar later. */
  private static final double PERSISTENCE = 0.985;

  private final String name;
  private final FadingMeans sizes = new FadingMeans(SPEEDS);
  private final SortedMap<Integer, ReturnShape> shapes = new TreeMap<>();
  private long bars;

  VolatilityForecaster(String name) {
    this.name = name;
  }

  /** The mean size of the next adjusted return. */
  abstract double nextSize();

  /** The mean size of adjusted returns at one speed; 0 is the fastest. */
  final double size(int speed) {
    return sizes.mean(speed);
  }

  final double blend(double[] shares) {
    double sum = 0;
    for (int speed = 0; speed < SPEEDS; speed++) {
      sum += shares[speed] * size(speed);
    }
    return sum;
  }

  final boolean isWarm() {
    return bars >= WARM_UP;
  }

  @Override
  public final int startsAfter() {
    return WARM_UP;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final @Nullable ScalarDistribution forecast(Outlook outlook) {
    if (!isWarm()) {
      return null;
    }
    double longRun = size(SPEEDS - 1);
    double size = nextSize();
    double centre = 0;
    double squares = 0;
    for (int ahead = 0; ahead < outlook.horizon(); ahead++) {
      double scale = outlook.factors()[ahead] * size;
      centre += outlook.drifts()[ahead] * scale;
      squares += scale * scale;
      size = longRun + PERSISTENCE * (size - longRun);
    }
    return shape(outlook.horizon()).forecast(outlook.position(), centre, Math.sqrt(squares));
  }

  private ReturnShape shape(int horizon) {
    return shapes.computeIfAbsent(horizon, ReturnShape::new);
  }

  @Override
  public void learn(double adjustedReturn) {
    bars++;
    for (int speed = 0; speed < SPEEDS; speed++) {
      sizes.add(speed, Math.abs(adjustedReturn), 1, MEMORIES[speed]);
    }
  }

  @Override
  public final void settle(int horizon, long position, double outcome) {
    shape(horizon).settle(position, outcome);
  }

  @Override
  public void save(ByteWriter out) {
    sizes.save(out.putLong(bars));
    out.putInt(shapes.size());
    shapes.forEach((horizon, shape) -> shape.save(out.putInt(horizon)));
  }

  @Override
  public void restore(ByteReader in) {

    bars = in.getLong();
    sizes.restore(in);
    for (int left = in.getInt(); left > 0; left--) {
      shape(in.getInt()).restore(in);
    }
  }
}
