package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.math.Lists;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Known tools' files, and the checks of numbers whose names said nothing. Lines are split at
 * semicolons.
 */
class LayoutsTest extends Inputs {
  private static final Path SAVED = Path.of("src/test/resources/tables");

  private static String lines(String text) {
    return text.replace(';', '\n') + "\n";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ds,trend,yhat_lower,yhat_upper,trend_lower,trend_upper,promo,yhat,y;2024-01-01,7,1,3,7,7,9,2,2 | --interval 80 | yhat quantiles [0.1,0.5,0.9] [1.0,2.0,3.0]
          ds,y,yhat1,yhat2,yhat2 5.0%,yhat2 95.0%,trend,ar1;2024-01-01,2,7,2,1,3,7,7 | --horizon 2 | yhat2 quantiles [0.05,0.5,0.95] [1.0,2.0,3.0]
          ,alpha(1%),alpha(2.5%),realized;2024-01-01,-3,-2,1 | `` | forecast quantiles [0.01,0.025] [-3.0,-2.0]
          ,level,fold,pred,lower_bound,upper_bound,y;2024-01-01,a,0,2,1,3,2 | --interval 90 | pred quantiles [0.05,0.5,0.95] [1.0,2.0,3.0]
          time,v_s0,v_s1,v_s2,y;2024-01-01,1,2,3,2 | `` | v sample  [1.0,2.0,3.0]
          .model,Month,v,.mean,95%_lower,95%_upper;ets,2024 Jan,"N(2, 1)",2,1,3 | `` | ets quantiles [0.025,0.5,0.975] [1.0,2.0,3.0]
          item_id,timestamp,mean,0.1,0.5,0.9;a,2024-01-01,7,1,2,3 | `` | forecast quantiles [0.1,0.5,0.9] [1.0,2.0,3.0]
          ,v,v,v;,0.1,0.5,0.9;2024-01-01,1,2,3;2024-01-02,1,2,3 | `` | v quantiles [0.1,0.5,0.9] [1.0,2.0,3.0]
          ,v,v,y;,0.8,0.8,;,lower,upper,;day,,,;2024-01-01,1,3,2 | `` | v quantiles [0.1,0.9] [1.0,3.0]
          id,date,y,m;{0b1c2d3e-aaaa-bbbb-cccc-0123456789ab},2024-01-01,2,3 | `` | m point
          """)
  void aToolsColumnsGiveItsOneForecast(String table, String flags, String forecast)
      throws IOException {
    assertThat(
            fields(
                forecasts(lines(table), flags),
                "member",
                "distribution/type",
                "distribution/levels",
                "distribution/values"))
        .map(String::strip)
        .containsOnly(forecast);
  }

  @Test
  void rugarchsShapeIsDegreesOfFreedomUnlessItIsZeroAndASkewIsRefused() throws IOException {
    String table = lines(",Mu,Sigma,Skew,Shape,Shape(GIG),Realized;2024-01-01,1,2,%s,%s,0,1");
    assertThat(
            fields(forecasts(table.formatted(0, 4), ""), "distribution/df", "distribution/scale"))
        .containsExactly("4.0 " + Math.sqrt(2));
    assertThat(fields(forecasts(table.formatted(0, 0), ""), "distribution/type", "distribution/sd"))
        .containsExactly("normal 2.0");
    assertThat(refusal(table.formatted(0.9, 4), "")).contains("skewed", "--ignore 'Skew'");
    assertThat(forecasts(table.formatted(0.9, 4), "--ignore Skew")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ts_recv,ts_event,instrument_id,price,size;%1$s,%1$s,7,%2$s,1;%1$s,%1$s,8,9,1 | 7
          ts_recv,ts_event,instrument_id,price,bid_px_00,ask_px_00,symbol;%1$s,%1$s,7,9,%2$s,%2$s,ES | ES
          ticker,volume,open,close,high,low,window_start;ES,1,9,%2$s,9,1,%1$s | ES
          """)
  void aVendorsPricesAreThoseOfItsInstrument(String layout, String series) throws IOException {
    String[] parts = layout.split(";", 2);
    String rows =
        IntStream.range(0, 4)
            .mapToObj(
                i -> lines(parts[1].formatted((1_741_012_200L + 60 * i) + "000000000", 1 << i)))
            .collect(Collectors.joining());
    List<JsonNode> outcomes =
        Lists.filter(
            events(parts[0] + "\n" + rows, "--windows 1"),
            each -> each.has("observedAt") && each.get("series").asText().equals(series));
    assertThat(outcomes)
        .map(each -> Math.round(each.get("value").asDouble()) + " " + each.get("target").asText())
        .containsExactly("69 2025-03-03T14:32:00Z", "69 2025-03-03T14:33:00Z");
  }

  @Test
  void aHolidayInOneOfAFewWeeksIsNoStep() throws IOException {
    StringBuilder table = new StringBuilder("cutoff,ds,y,m\n");
    for (int week = 0; week < 12; week += 3) {
      LocalDate friday = LocalDate.of(2024, 1, 12).plusWeeks(week);
      for (int days = week == 0 ? 4 : 3; days <= 7; days++) {
        table.append(friday).append(',').append(friday.plusDays(days)).append(",2,3\n");
      }
    }
    assertThat(fields(forecasts(table.toString(), ""), "horizon"))
        .startsWith("1", "2", "3", "4", "1", "2", "3", "4", "5");
  }

  @Test
  void accountingFormatsAreNumbersSparksTimesAreInstantsAndFlatPartsAreOneTable() {
    assertThat(Cli.output("convert", SAVED.resolve("accounting.xlsx")))
        .contains("\"value\":45100.0", "\"value\":45000.0");
    String whole = Cli.output("convert", SAVED.resolve("int96.parquet"), "--zone", "Asia/Tokyo");
    assertThat(fields(Jsons.lines(whole), "target")).startsWith("2024-07-01T12:00:00Z").hasSize(6);
    assertThat(Cli.output("convert", SAVED.resolve("flat"))).isEqualTo(whole);
    assertThat(
            Cli.output(
                "convert",
                SAVED.resolve("flat/part-1.parquet"),
                SAVED.resolve("flat/part-0.parquet")))
        .isEqualTo(whole);
  }

  private String warnings(String header, IntFunction<String> row) throws IOException {
    Stream<String> rows =
        IntStream.range(0, 60)
            .mapToObj(day -> LocalDate.of(2024, 1, 1).plusDays(day) + "," + row.apply(day));
    Node.Ended ended =
        Cli.run(
            "convert",
            Files.write(
                folder.resolve("data.csv"),
                Stream.concat(Stream.of("date," + header), rows).toList()));
    assertThat(ended.status()).as(ended.err()).isZero();
    return ended
        .err()
        .lines()
        .filter(line -> line.contains("warning"))
        .collect(Collectors.joining("\n"));
  }

  @Test
  void aColumnThatIsConstantOrFarIsDoubtedButAPoorModelIsNot() throws IOException {
    Random random = new Random(1);
    String said =
        warnings(
            "y,good,poor,season,cap",
            day -> {
              double y = 100 + 3 * random.nextGaussian();
              return y
                  + ","
                  + (y + random.nextGaussian())
                  + ","
                  + (y + 8 * random.nextGaussian())
                  + ","
                  + Math.sin(day)
                  + ",101";
            });
    assertThat(said)
        .contains("season is far from the outcomes", "cap is the same number", "--ignore")
        .doesNotContain("good", "poor");
  }

  @Test
  void pricesOfTwoLevelsAndASplitAreDoubtedButAWalkOrOneWrongPriceIsNot() throws IOException {
    Random random = new Random(1);
    double[] walk = new double[60];
    Arrays.setAll(
        walk, day -> day == 0 ? 100 : walk[day - 1] * Math.exp(random.nextGaussian() / 500));
    assertThat(warnings("close", day -> "" + walk[day] * (random.nextBoolean() ? 1.2 : 1)))
        .contains("two levels", "--series");
    assertThat(warnings("close", day -> "" + walk[day] / (day < 30 ? 1 : 4)))
        .contains("line 32", "as at a split", "--only");
    assertThat(warnings("close", day -> "" + walk[day] * (day == 30 ? 10 : 1))).isEmpty();
  }
}
