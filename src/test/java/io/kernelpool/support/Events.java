package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.value.Value;
import io.kernelpool.wire.InputDecoder;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;

/** Short ways to write events. Times are in seconds, and JSON may use single quotes. */
public final class Events {
  public static final String SERIES = "s";
  public static final Origin HERE = new Origin.Line("test", 1);

  private Events() {}

  public static Forecast forecast(
      String target, String member, long second, Distribution distribution) {
    return forecast(target, 1, member, second, distribution);
  }

  public static Forecast forecast(
      String target, int horizon, String member, long second, Distribution distribution) {
    return new Forecast(SERIES, target, horizon, member, 1000 * second, true, distribution, HERE);
  }

  public static Outcome outcome(String target, long second, double value) {
    return outcome(target, second, new Value.Scalar(value));
  }

  public static Outcome outcome(String target, long second, Value value) {
    return new Outcome(SERIES, target, null, 1000 * second, value, HERE);
  }

  public static Reading decode(String json) {
    return new InputDecoder(null, Clock.systemUTC())
        .decode(json.replace('\'', '"').getBytes(UTF_8), null, HERE, kind -> 0);
  }

  public static Distribution distribution(Object json) {
    Reading reading =
        decode("{'series':'s','target':'t','member':'m','distribution':" + json + "}");
    assertThat(reading).isInstanceOf(Forecast.class);
    return ((Forecast) reading).distribution();
  }

  public static Value value(Object json) {
    return ((Outcome) decode("{'series':'s','target':'t','value':" + json + "}")).value();
  }

  public static Path write(Path file, List<? extends Input> events) throws IOException {
    return Files.write(
        file, events.stream().map(event -> new String(Json.of(event), UTF_8)).toList());
  }
}
