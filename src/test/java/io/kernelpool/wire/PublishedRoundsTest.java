package io.kernelpool.wire;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.Result;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PublishedRoundsTest {
  @Test
  void whatIsCopiedFromARecordIsWhatItsJsonGives() throws IOException {
    Random random = new Random(1);
    List<Input> inputs = new ArrayList<>(Desk.of(40, 1, "pair").prices());
    for (Shape shape : List.of(Shape.SCALAR, Shape.LABEL, Shape.vector(2))) {
      for (int round = 0; round < 10; round++) {
        for (String member : List.of("a", "b", "c").subList(round % 2, 3)) {
          inputs.add(
              new Forecast(
                  "" + shape,
                  "t" + round,
                  1,
                  member,
                  2L * round,
                  true,
                  RandomForecasts.of(shape, random),
                  Events.HERE));
        }
        inputs.add(
            new Outcome(
                "" + shape,
                "t" + round,
                null,
                2L * round + 1,
                RandomForecasts.value(shape, random),
                Events.HERE));
      }
    }
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .parse(PUBLISH, "auto")
            .parse(RISK, "0.99")
            .parse(BAR, "1m")
            .parse(FORECASTERS, "volatility");
    List<Result> results = Bench.replay(settings, inputs).results();
    assertThat(results).hasSizeGreaterThan(100);
    for (Result result : results) {
      assertThat(Published.JSON.writeValueAsString(Published.of(result)))
          .isEqualTo(
              Published.JSON.writeValueAsString(Published.parse(result.kind(), Json.of(result))));
    }
  }
}
