import io.kernelpool.api.ForecastPool;
import io.kernelpool.api.KernelScore;
import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.api.Observation;
import io.kernelpool.api.Prediction;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.streams.StreamsBuilder;

public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    KernelScore crps = KernelScore.crps();
    System.out.println("CRPS: " + crps.score(Prediction.sample(0, 1), Observation.of(0)));

    ForecastPool pool = new ForecastPool(crps, "dynamic", 125);
    Map<String, Prediction> forecasts =
        Map.of("good", Prediction.normal(0, 1), "biased", Prediction.normal(2, 1));
    Random random = new Random(1);
    for (int day = 0; day < 200; day++) {
      pool.learn(pool.combine(forecasts), Observation.of(random.nextGaussian()));
    }
    ForecastPool.Round next = pool.combine(forecasts);
    System.out.println("Weights: " + next.weights());
    System.out.println("Median: " + next.prediction().quantile(0.5));

    StreamsBuilder builder = new StreamsBuilder();
    try (KernelpoolTopology topology = new KernelpoolTopology().settings("pool: {window: 50}")) {
      // With a broker, call topology.connect(properties) first, and run the result in KafkaStreams.
      topology.addTo(builder);
      System.out.println("Sub-topologies: " + builder.build().describe().subtopologies().size());
    }
  }
}
