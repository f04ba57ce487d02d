package io.kernelpool.wire;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.json.Json;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputDecoderTest {
  private static final String ROUND = "{'series':'s','target':'t','member':'m','distribution':";
  private static final InputDecoder DECODER = new InputDecoder(null, Clock.systemUTC());
  private static final WireFormat AVRO = new WireFormat(WireFormat.Encoding.AVRO, null);

  private static Reading decode(byte[] bytes) {
    return DECODER.decode(bytes, null, Events.HERE, kind -> 0);
  }

  private static List<Input> inputs() {
    Random random = new Random(1);
    List<Input> inputs = new ArrayList<>();
    for (int type = 0; type < RandomForecasts.SCALAR_TYPES; type++) {
      inputs.add(Events.forecast("t", "m", 5, RandomForecasts.scalar(type, random)));
    }
    for (Shape shape : List.of(Shape.SCALAR, Shape.vector(1), Shape.vector(3), Shape.LABEL)) {
      inputs.add(Events.forecast("é <b>/=", -2, "01", 5, RandomForecasts.of(shape, random)));
      inputs.add(Events.outcome("t", 6, RandomForecasts.value(shape, random)));
    }
    inputs.add(new Tick("s", 7, 1.25, true, Events.HERE));
    return inputs;
  }

  @Test
  void everyInputSurvivesJsonAvroAndTheStoreToTheLastBit() {
    for (Input input : inputs()) {
      byte[] stored = InputCodecs.INPUT.encode(input);
      assertThat(InputCodecs.INPUT.encode((Input) decode(Json.of(input)))).isEqualTo(stored);
      assertThat(InputCodecs.INPUT.encode((Input) decode(AVRO.encode(input, "topic"))))
          .isEqualTo(stored);
      assertThat(Json.of(InputCodecs.INPUT.decode(stored))).isEqualTo(Json.of(input));
    }
  }

  @Test
  void everyResultReadsTheSameFromAvroAsFromJson() {
    List<Result> results =
        Bench.replay(
                PoolSettings.builder()
                    .set(SCHEMES, List.of("all"))
                    .set(MIN_HISTORY, 3)
                    .set(FALSE_ALARMS, 50.0),
                Panels.messy(Events.SERIES, 30, 1))
            .results();
    assertThat(results).extracting(Result::kind).contains(ResultKind.values());
    for (Result result : results) {
      RecordHeaders headers = new RecordHeaders();
      assertThat(AVRO.toJson(AVRO.encode(result, "topic", headers), headers))
          .isEqualTo(Json.of(result));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'normal','mean':NaN,'sd':1}                              | mean: must be a finite number
          {'type':'normal','mean':0,'sd':Infinity}                         | sd: must be a finite number
          {'type':'normal','mean':null,'sd':1}                             | mean: is missing or null
          {'type':'normal','mean':0,'sd':-1}                               | sd: must not be negative
          {'type':'normal','mean':'high','sd':1}                           | mean: must be a number
          {'type':'point','value':1e200}                                   | value: 1.0E200 is so large
          {'type':'sample','values':[]}                                    | values: must not be empty
          {'type':'sample','values':[1,null]}                              | values[1]: must be a number
          {'type':'sample','values':[[1,2],[3,NaN]]}                       | values[1][1]: must be a finite
          {'type':'sample','values':[[1,2],[3]]}                           | values[1]: needs as many
          {'type':'sample','values':[[1,2],3]}                             | values[1]: must be an array
          {'type':'sample','values':[1,2],'weights':[1,-1]}                | weights[1]: must not be negative
          {'type':'sample','values':[1,2],'weights':[0,0]}                 | weights: needs at least one
          {'type':'student-t','df':1,'location':0,'scale':1}               | df: must be above 1
          {'type':'categorical','probabilities':{'a':0.6,'b':0.5}}         | probabilities: must sum to 1, but the sum is 1.1
          {'type':'categorical','probabilities':{'a':1.1,'b':-0.1}}        | probabilities.b: must not be negative
          {'type':'histogram','edges':[0,1,2],'probabilities':[60,40]}     | probabilities: must sum to 1, but the sum is 100
          {'type':'histogram','edges':[0,2,1],'probabilities':[0.5,0.5]}   | edges: must increase
          {'type':'quantiles','levels':[5,95],'values':[0,1]}              | levels: must lie from 0 to 1
          {'type':'gamma'}                                                 | type: 'gamma' is not one of
          """)
  void anInvalidForecastNamesItsFieldAndItsRound(String distribution, String message) {
    Rejected rejected =
        (Rejected)
            Events.decode(
                "{'distribution':" + distribution + ",'series':'s','target':'t','member':'m'}");
    assertThat(rejected)
        .extracting(Rejected::reason, Rejected::series, Rejected::horizon, Rejected::target)
        .containsExactly(Reason.INVALID, "s", 1, "t");
    assertThat(rejected.message()).startsWith("distribution." + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'target':'t','value':1}                                         | series: is missing
          {'series':' ','target':'t','value':1}                            | series: must not be empty
          {'series':'\\ud800','target':'t','value':1}                      | series: is not valid Unicode
          {'series':'s','target':'t','value':1,'horizon':1.5}              | horizon: must be a whole number
          {'series':'s','target':'t','value':1,'horizon':3000000000}       | horizon: must be a whole number of at most 32 bits
          {'series':'s','target':'t','value':1,'observedAt':'2024-02-30'}  | observedAt: must be an ISO date
          {'series':'s','target':'t','value':1,'observedAt':'2999-01-01'}  | observedAt: 2999-01-01T00:00:00Z is more than a day ahead
          {'series':'s','target':'t','value':{}}                         | value: must be a number
          {'series':'s','at':'2024-01-01','rate':0}                        | rate: must be a positive number
          """)
  void anInvalidEventNamesItsField(String json, String message) {
    Rejected rejected = (Rejected) Events.decode(json);
    assertThat(rejected.reason()).isEqualTo(Reason.INVALID);
    assertThat(rejected.message()).startsWith(message);
  }

  @Test
  void whatIsNoEventAtAllIsMalformed() {
    byte[] avro = AVRO.encode(inputs().get(4), "topic");
    Stream<String> texts =
        Stream.of(
            "",
            "null",
            "42",
            "{\"series\":",
            "{\"value\":1,\"value\":2}",
            "{} {}",
            "[".repeat(10_000),
            "{\"a\":".repeat(10_000));
    Stream.concat(
            texts.map(text -> text.getBytes(UTF_8)),
            Stream.of(
                null,
                new byte[9],
                Arrays.copyOf(avro, avro.length - 9),
                Arrays.copyOf(avro, avro.length + 1)))
        .forEach(
            bytes ->
                assertThat(((Rejected) decode(bytes)).reason())
                    .as(Arrays.toString(bytes))
                    .isEqualTo(Reason.MALFORMED));
  }

  @Test
  void whatIsPastALimitIsTooLarge() {
    IntFunction<String> sample =
        draws ->
            ROUND
                + "{'type':'sample','values':[0"
                + ",0".repeat(draws - 1)
                + "]},'horizon':1,'issuedAt':0}";
    assertThat(Events.decode(sample.apply(Limits.NUMBERS_IN_FORECAST)))
        .isInstanceOf(Forecast.class);
    assertThat(Events.decode("{'series':'" + "😀".repeat(256) + "','target':'t','value':1}"))
        .isInstanceOf(Outcome.class);
    for (String json :
        List.of(
            sample.apply(Limits.NUMBERS_IN_FORECAST + 1),
            "{'series':'" + "s".repeat(257) + "','target':'t','value':1}",
            " ".repeat(Limits.EVENT_BYTES) + "{}")) {
      Rejected rejected = (Rejected) Events.decode(json);
      assertThat(rejected.reason()).isEqualTo(Reason.TOO_LARGE);
      assertThat(Json.of(rejected).length).isLessThan(20_000);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2025-10-24T00:00:00Z, 2025-10-24",
    "2025-10-24T02:00+02:00, 2025-10-24",
    "2025-10-24 16:00, 2025-10-24T16:00:00Z",
    "2025-10-24T17:00:00.000+0100, 2025-10-24T16:00:00Z",
    "20251024, 20251024",
    "1761264000000, 1761264000000",
    "2024Q2, 2024Q2",
    "01, 01"
  })
  void spellingsOfOneInstantAreOneTarget(String spelling, String target) {
    assertThat(Events.outcome(spelling, 0, 1).target()).isEqualTo(target);
  }

  @Test
  void aNumberMayBeQuotedAndPaddedWithAnySpace() {
    assertThat(Events.distribution("{'type':'normal','mean':'1.5\u2009','sd':' 2'}"))
        .isEqualTo(Normal.of(1.5, 2));
  }

  @Test
  void unknownFieldsAreIgnoredAndAMissingTimeIsFilledIn() {
    byte[] json =
        (ROUND + "{'type':'point','value':1,'x':[{}]},'value':{},'extra':{'series':1}}")
            .replace('\'', '"')
            .getBytes(UTF_8);
    assertThat((Forecast) DECODER.decode(json, InputKind.FORECASTS, Events.HERE, kind -> 77))
        .extracting(Forecast::series, Forecast::horizon, Forecast::issuedAt)
        .containsExactly("s", 1, 77L);
  }

  @Test
  void mutatedBytesYieldOnlyEventsAndRejections() {
    Random random = new Random(42);
    List<byte[]> seeds =
        inputs().stream()
            .flatMap(input -> Stream.of(Json.of(input), AVRO.encode(input, "topic")))
            .toList();
    Set<Object> kinds = new HashSet<>();
    for (int trial = 0; trial < 60_000; trial++) {
      byte[] bytes = seeds.get(random.nextInt(seeds.size())).clone();
      for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
        int at = random.nextInt(bytes.length);
        switch (random.nextInt(5)) {
          case 0 -> bytes = Arrays.copyOf(bytes, at);
          case 1 -> bytes[at] = (byte) "[]{}\",:-e9.\\".charAt(random.nextInt(12));
          case 2 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 4), (byte) 0xfe);
          default -> bytes[at] = (byte) random.nextInt(256);
        }
      }
      Reading reading = decode(bytes);
      if (reading instanceof Rejected rejected) {
        kinds.add(rejected.reason());
        assertThat(Jsons.of(rejected).get("message").asText()).contains(": ");
      } else {
        kinds.add(reading.getClass());
        assertThat(InputCodecs.INPUT.decode(InputCodecs.INPUT.encode((Input) reading)).series())
            .isEqualTo(((Input) reading).series());
      }
    }
    assertThat(kinds).contains(Forecast.class, Outcome.class, Reason.MALFORMED, Reason.INVALID);
  }
}
