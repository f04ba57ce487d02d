package io.kernelpool.files;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The paper's simulation. Y = X₁ + X₂ + X₃ + ε, where ε has variance 1 or 2 by a coin toss Z that
 * everyone sees. Forecaster i sees only Xᵢ and Z, and issues the right normal given those.
 *
 * @param rho the correlation of X₃ with each of X₁ and X₂
 * @param sigma the standard deviation of X₃
 */
public record GaussianExample(double rho, double sigma) {
  private static final long START = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();
  private static final long SECOND = 1000;

  /** One round, with the distribution that knows every X. */
  public record Draw(List<Forecast> forecasts, Outcome outcome, Normal truth) {}

  /** The paper's scenarios, from exchangeable forecasters (1) to a much better third one (3). */
  public static GaussianExample scenario(int number) {
    return switch (number) {
      case 1 -> new GaussianExample(0, 1);
      case 2 -> new GaussianExample(0.2, 1.2);
      case 3 -> new GaussianExample(0.25, 1.8);
      default -> throw Reason.INVALID.because("scenario", "must be 1, 2 or 3");
    };
  }

  /** Round {@code index}, one a minute. {@link Random}'s sequence is the same on every Java. */
  public Draw round(long index, Random random) {
    double x1 = random.nextGaussian();
    double x2 = random.nextGaussian();
    double x3 = sigma * (rho * (x1 + x2) + Math.sqrt(1 - 2 * rho * rho) * random.nextGaussian());
    int z = random.nextBoolean() ? 1 : 0;
    Normal truth = Normal.of(x1 + x2 + x3, Math.sqrt(1 + z));
    double pairSd = Math.sqrt(2 + z + sigma * sigma * (1 - rho * rho) + 2 * rho * sigma);
    List<Normal> views =
        List.of(
            Normal.of(x1 * (1 + rho * sigma), pairSd),
            Normal.of(x2 * (1 + rho * sigma), pairSd),
            Normal.of(x3 * (1 + 2 * rho / sigma), Math.sqrt(3 + z - 4 * rho * rho)));
    String target = "t" + (index + 1);
    long issuedAt = START + 60 * SECOND * index;
    Origin origin = new Origin.Line("simulation", index + 1);
    return new Draw(
        IntStream.range(0, views.size())
            .mapToObj(
                i ->
                    new Forecast(
                        "gaussian",
                        target,
                        1,
                        "forecaster-" + (i + 1),
                        issuedAt,
                        true,
                        views.get(i),
                        origin))
            .toList(),
        new Outcome(
            "gaussian",
            target,
            null,
            issuedAt + 30 * SECOND,
            new Value.Scalar(truth.mean() + truth.sd() * random.nextGaussian()),
            origin),
        truth);
  }
}
