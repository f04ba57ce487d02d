package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Sample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The paper's member: the last outcomes at the round's horizon, as a sample.
 *
 * @param startsAfter how many such outcomes it waits for; at least its length
 */
record RollingWindow(int length, @Override int startsAfter) implements Forecaster {
  @Override
  public String name() {
    return "window-" + length;
  }

  @Override
  public Issued forecast(Outlook outlook, Memories memories) {
    return new Issued(sample(outlook), memories);
  }

  private @Nullable Sample sample(Outlook outlook) {
    double[] past = outlook.past();
    int overlap = outlook.horizon() - 1;
    if (past.length < startsAfter + overlap) {
      return null;
    }
    if (overlap == 0) {
      return outlook.windows().last(length);
    }
    double[] returns = Arrays.copyOfRange(past, past.length - length - overlap, past.length);
    return Sample.of(movingSums(returns, outlook.horizon()));
  }

  private double[] movingSums(double[] returns, int span) {
    double[] totals = new double[returns.length + 1];
    for (int i = 0; i < returns.length; i++) {
      totals[i + 1] = totals[i] + returns[i];
    }
    double[] sums = new double[length];
    for (int i = 0; i < length; i++) {
      sums[i] = totals[i + span] - totals[i];
    }
    return sums;
  }
}
