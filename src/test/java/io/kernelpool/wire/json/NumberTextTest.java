package io.kernelpool.wire.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonGenerator;
import io.kernelpool.core.math.Decimals;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NumberTextTest {
  private static final double[] EDGES = {
    0,
    -0.0,
    1e-3,
    Math.nextDown(1e-3),
    1e7,
    Math.nextDown(1e7),
    9999999.99999999,
    -Double.MIN_NORMAL,
    -Double.MAX_VALUE,
    Double.MIN_VALUE,
    Double.NaN,
    Double.NEGATIVE_INFINITY,
    0.1 + 0.2,
    100
  };

  private static double number(Random random) {
    double any = random.nextGaussian() * Math.pow(10, random.nextInt(16) - 6);
    return random.nextInt(10) == 0
        ? EDGES[random.nextInt(EDGES.length)]
        : Decimals.rounded(any, random.nextInt(16));
  }

  @Test
  void numbersAndArraysGetTheTextThatJacksonGivesThem() throws IOException {
    Random random = new Random(3);
    for (int trial = 0; trial < 1000; trial++) {
      double[] numbers = DoubleStream.generate(() -> number(random)).limit(trial % 100).toArray();
      double alone = number(random);
      StringWriter tuned = new StringWriter();
      try (JsonGenerator out = Json.FACTORY.createGenerator(tuned)) {
        Json.write(out, List.of(new Doubles(numbers), alone));
      }
      StringWriter plain = new StringWriter();
      try (JsonGenerator out = Json.FACTORY.createGenerator(plain)) {
        out.writeStartArray();
        out.writeArray(numbers, 0, numbers.length);
        out.writeNumber(alone);
        out.writeEndArray();
      }
      assertThat(tuned).hasToString(plain.toString());
    }
  }
}
