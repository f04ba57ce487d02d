package io.kernelpool.api;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.score.CustomKernel;
import io.kernelpool.core.score.ScoreSettings;
import io.kernelpool.pool.Schemes;
import io.kernelpool.price.forecaster.RegisteredForecaster;
import java.util.function.ToDoubleBiFunction;

/**
 * Registers one's own scores, schemes and forecasters for the whole process. Do it before making
 * any settings, and alike in every instance. A name is lower-case letters, digits and dashes; one
 * that is taken gives an {@link IllegalArgumentException}. State is kept by name, so give anything
 * whose numbers change a new one.
 */
public final class Extensions {
  private Extensions() {}

  /** The name can then be listed among the schemes and published, and counts among {@code all}. */
  public static <M> void registerScheme(String name, CustomScheme<M> scheme) {
    Schemes.register(new CustomSchemeAdapter<>(checked(name), scheme));
  }

  /**
   * A kernel score for numbers or vectors, whose name can then be the {@code score}.
   *
   * <p>It is exact for samples of up to 500 draws. Any other forecast of a number stands as its
   * quantiles at 500 even levels, and a larger sample of vectors is refused.
   *
   * @param kernel of two outcomes' coordinates: symmetric, zero between equals and negative
   *     definite, such as a distance to a power from 0 to 2
   */
  public static KernelScore registerScore(
      String name, ToDoubleBiFunction<double[], double[]> kernel) {
    ScoreSettings.register(new CustomKernel(checked(name), kernel));
    return KernelScore.named(name);
  }

  /** It is then a member of every price series that has {@code forecasters: all}. */
  public static void registerForecaster(String name, CustomForecaster forecaster) {
    RegisteredForecaster.register(
        checked(name),
        (returns, horizon) -> {
          Prediction forecast = forecaster.forecast(returns, horizon);
          return forecast == null ? null : (ScalarDistribution) forecast.distribution();
        });
  }

  private static String checked(String name) {
    if (!name.matches("[a-z][a-z0-9-]{0,63}") || name.equals("all")) {
      throw Reason.INVALID.because(
          "name", "must be lower-case letters, digits and dashes, and not 'all'");
    }
    return name;
  }
}
