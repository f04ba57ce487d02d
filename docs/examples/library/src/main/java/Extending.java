import io.kernelpool.api.CustomScheme;
import io.kernelpool.api.Extensions;
import io.kernelpool.api.ForecastPool;
import io.kernelpool.api.KernelScore;
import io.kernelpool.api.KernelpoolSettings;
import io.kernelpool.api.Observation;
import io.kernelpool.api.Prediction;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/**
 * A scheme and a score of one's own. Run it with {@code save FILE}, and then {@code resume FILE}.
 */
public final class Extending {
  private Extending() {}

  /** Gives the last round's best member three times the weight of any other. */
  static final class FollowTheLeader implements CustomScheme<String> {
    @Override
    public String blank() {
      return "";
    }

    @Override
    public Map<String, Double> weights(String leader, Map<String, Prediction> forecasts) {
      Map<String, Double> weights = new HashMap<>();
      forecasts.keySet().forEach(member -> weights.put(member, member.equals(leader) ? 3.0 : 1.0));
      return weights;
    }

    @Override
    public String learn(String leader, Map<String, Double> scores) {
      return Collections.min(scores.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    @Override
    public byte[] save(String leader) {
      return leader.getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public String restore(byte[] saved) {
      return new String(saved, StandardCharsets.UTF_8);
    }
  }

  public static void main(String[] arguments) throws IOException {
    Extensions.registerScheme("leader", new FollowTheLeader());
    KernelScore root =
        Extensions.registerScore("root-distance", (a, b) -> Math.sqrt(Math.abs(a[0] - b[0])));
    KernelpoolSettings settings =
        KernelpoolSettings.builder().score(root).schemes("leader").build();
    Path file = Path.of(arguments[1]);

    ForecastPool unbroken = new ForecastPool(settings);
    play(unbroken, 0, 50);
    if (arguments[0].equals("save")) {
      Files.write(file, unbroken.save());
      return;
    }
    double resumed = play(ForecastPool.restore(settings, Files.readAllBytes(file)), 50, 100);
    if (resumed != play(unbroken, 50, 100)
        || resumed == play(new ForecastPool(settings), 50, 100)) {
      throw new IllegalStateException("The restored pool did not carry on where it stopped");
    }
    System.out.println("Total score after resuming, as in an unbroken run: " + resumed);
  }

  private static double play(ForecastPool pool, int from, int to) {
    Map<String, Prediction> forecasts =
        Map.of("low", Prediction.sample(-2, -1, 0), "high", Prediction.sample(0, 1, 3));
    double total = 0;
    for (int day = from; day < to; day++) {
      total +=
          pool.learn(
              pool.combine(forecasts), Observation.of(new Random(7919L * day).nextGaussian()));
    }
    return total;
  }
}
