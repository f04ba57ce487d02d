package io.kernelpool.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them give the clean file's events, or a message that names the cause. */
class FileFormatsTest {
  private static final String RATES =
      "Date,Zürich,JPY\n"
          + "2024-03-11,1.25,150.5\n"
          + "2024-03-12,1.5,N/A\n"
          + "2024-03-13,1.125,152.25\n"
          + "2024-03-14,1.75,149.5\n"
          + "2024-03-15,1.5,151.5\n";

  @TempDir Path folder;

  private Node.Ended convert(byte[] content, Object... flags) throws IOException {
    return Cli.run(
        "convert",
        Files.write(folder.resolve("data"), content),
        "--windows",
        "1,2",
        Arrays.stream(flags).map(Object::toString).toArray(String[]::new));
  }

  private String events(String text, Object... flags) throws IOException {
    Node.Ended ended = convert(text.getBytes(UTF_8), flags);
    assertThat(ended.status()).as(ended.err()).isZero();
    return ended.out();
  }

  private static String withDates(String replacement) {
    return RATES.replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", replacement);
  }

  static Stream<String> spellings() {
    List<String> newestFirst = new ArrayList<>(RATES.lines().skip(1).toList());
    Collections.reverse(newestFirst);
    return Stream.of(
        "\uFEFF" + RATES,
        RATES.replace("\n", "\r\n"),
        RATES.replace("\n", "\r"),
        RATES.replace(',', ';').replace('.', ','),
        RATES.replace(',', '\t'),
        RATES.replace(",", " , "),
        RATES.replace(",", "    "),
        RATES.replace("\n", ",\n"),
        RATES.replace("N/A", "."),
        RATES.replace("N/A", ""),
        "Reference rates\nExported,2024-04-01\n\n"
            + RATES.replace("\n2024-03-13", "\n,,\n2024-03-13")
            + "Total,7,600\n",
        "Date,Zürich,JPY\n" + String.join("\n", newestFirst),
        RATES.replace("ü", "u\u0308"),
        withDates("$3/$2/$1"),
        withDates("$2/$3/$1"),
        withDates("$3.$2.$1"),
        withDates("$1$2$3"),
        withDates("$3 March $1"),
        withDates("$3-Mar-24"),
        RATES
            .replaceAll("2024-03-1(\\d)", "4536#$1")
            .replace("#1", "2")
            .replace("#2", "3")
            .replace("#3", "4")
            .replace("#4", "5")
            .replace("#5", "6"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void aRateFileReadsTheSameHoweverItIsSpelled(String text) throws IOException {
    assertThat(events(text)).isEqualTo(events(RATES)).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void aRateFileReadsTheSameHoweverItIsEncoded(String encoding) throws IOException {
    assertThat(convert(RATES.getBytes(encoding)).out()).isEqualTo(events(RATES));
  }

  @Test
  void whatIsAmbiguousNamesTheFlagThatSettlesIt() throws IOException {
    String dates = "Date,A\n01/02/2024,1\n02/02/2024,2\n03/02/2024,3\n04/02/2024,4\n";
    assertThat(convert(dates.getBytes(UTF_8)).err()).contains("line 2", "--dates dmy");
    assertThat(events(dates, "--dates", "mdy")).contains("2024-04-02");
    String commas = "t;a;outcome\nx;1,250;2,500\n";
    assertThat(convert(commas.getBytes(UTF_8)).err()).contains("--decimal comma");
    assertThat(events(commas, "--decimal", "point")).contains("1250.0");
    byte[] cyrillic = RATES.replace("Zürich", "Рубль").getBytes("windows-1251");
    assertThat(convert(cyrillic).err()).contains("--encoding");
    assertThat(convert(cyrillic, "--encoding", "windows-1251").out()).contains("Рубль");
  }

  @Test
  void aRateThatIsWrongStopsTheReadingAtItsLine() throws IOException {
    for (String cell : List.of("about 1.5", "-1", "#REF!")) {
      Node.Ended ended = convert(RATES.replace("1.125", cell).getBytes(UTF_8));
      assertThat(ended.status()).isEqualTo(1);
      assertThat(ended.err()).contains("line 4", "Zürich");
    }
  }

  @Test
  void aBlankDayIsBridgedOrCostsTheNextReturnToo() throws IOException {
    Function<String, List<JsonNode>> outcomes =
        text -> Jsons.lines(text).stream().filter(event -> event.has("value")).toList();
    String longer =
        RATES.replace("JPY\n", "JPY\n2024-03-06,1,100\n2024-03-07,1,100\n2024-03-08,1,100\n");
    List<JsonNode> bridged = outcomes.apply(events(longer, "--only", "JPY"));
    assertThat(bridged)
        .extracting(event -> event.get("target").asText().substring(8))
        .containsExactly("11", "13", "14", "15");
    assertThat(bridged.get(1).get("value").asDouble())
        .isCloseTo(100 * Math.log(152.25 / 150.5), within(1e-12));
    assertThat(outcomes.apply(events(longer, "--only", "JPY", "--gaps", "drop")))
        .extracting(event -> event.get("target").asText().substring(8))
        .containsExactly("11", "14", "15");
  }

  @Test
  void aPeggedRateWithATenYearGapGivesFiniteResults() throws IOException {
    String days =
        IntStream.range(0, 80)
            .mapToObj(
                day ->
                    LocalDate.of(2000, 1, 1).plusDays(day + (day < 50 ? 0 : 3650))
                        + ","
                        + (day < 60 ? 1.9558 : 2))
            .collect(Collectors.joining("\n"));
    JsonNode track =
        Cli.tracks(
                folder,
                Files.writeString(folder.resolve("peg.csv"), "Date,BGN\n" + days),
                "--windows",
                "5,10",
                "--schemes",
                "all")
            .get(0);
    assertThat(track.get("rounds").asInt()).isEqualTo(69);
    assertThat(track.toString() + Files.readString(folder.resolve("pooled.jsonl")))
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void theEcbsXmlReadsLikeItsCsvAndEntitiesAreNeverResolved() throws IOException {
    String cubes =
        RATES
            .lines()
            .skip(1)
            .map(line -> line.split(","))
            .map(
                cells ->
                    "<Cube time='"
                        + cells[0]
                        + "'><Cube currency='Zürich' rate='"
                        + cells[1]
                        + "'/>"
                        + (cells[2].equals("N/A")
                            ? ""
                            : "<Cube currency='JPY' rate='" + cells[2] + "'/>")
                        + "</Cube>")
            .collect(Collectors.joining("", "<Cube>", "</Cube>"));
    assertThat(events(cubes, "--gaps", "drop")).isEqualTo(events(RATES, "--gaps", "drop"));
    Path secret = Files.writeString(folder.resolve("secret"), "hunter2");
    Node.Ended ended =
        convert(
            ("<!DOCTYPE a [<!ENTITY x SYSTEM '" + secret.toUri() + "'>]><a>&x;" + cubes + "</a>")
                .getBytes(UTF_8));
    assertThat(ended.err()).contains("DOCTYPE").doesNotContain("hunter2");
  }

  @Test
  void aTableGivesPointsAndNormalsMadeSomeRowsEarlierAndRejectsOnlyABadCell() throws IOException {
    Node.Ended ended =
        convert(
            "q,a,b_mean,b_sd,y\n2020Q1,1,2,1,5\n2020Q2,,2,-1,6\n2020Q3,(3),4,0.5,\n"
                .getBytes(UTF_8),
            "--outcome",
            "y",
            "--horizon",
            2);
    assertThat(ended.status()).isEqualTo(3);
    assertThat(ended.err()).contains("line 3", "sd: must not be negative");
    assertThat(Jsons.lines(ended.out()))
        .filteredOn(event -> event.get("target").asText().equals("2020Q3"))
        .extracting(
            event ->
                event.get("member").asText()
                    + event.get("issuedAt").asText()
                    + Events.distribution(event.get("distribution")).getClass().getSimpleName())
        .containsExactly("a2020-01-01T00:00:00ZSample", "b2020-01-01T00:00:00ZNormal");
    assertThat(ended.out()).contains("-3.0");
  }

  @Test
  void eventsMayBeAJsonArray() throws IOException {
    String lines = events(RATES);
    assertThat(
            events(
                Jsons.MAPPER
                    .writerWithDefaultPrettyPrinter()
                    .writeValueAsString(Jsons.lines(lines))))
        .isEqualTo(lines);
  }

  @Test
  void aHubsVintagesAreCorrectionsAndASubmissionKeepsFormulasAsText() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("model-output/team-a"))
            .resolve("2024-01-06-team-a.csv"),
        """
        reference_date,target,horizon,location,target_end_date,age,output_type,output_type_id,value
        2024-01-06,=cases,1,01,2024-01-13,old,sample,s1,99
        2024-01-06,=cases,1,01,2024-01-13,old,quantile,0.5,400
        2024-01-06,=cases,-1,01,2023-12-30,old,mean,NA,7
        2024-01-06,=cases,1,01,2024-01-13,old,mode,NA,8
        """);
    Files.writeString(
        Files.createDirectories(folder.resolve("target-data")).resolve("time-series.csv"),
        """
        as_of,target,location,age,target_end_date,observation
        2024-01-17,=cases,01,old,2024-01-13,420
        2024-01-24,=cases,01,old,2024-01-13,446
        2024-01-24,=cases,02,old,2024-01-13,5
        """);
    Path out = folder.resolve("out");
    Node.Ended ended = Cli.run("backtest", folder, "--out", out, "--hub-out", out);
    assertThat(ended.err())
        .contains(
            "1 rows at negative horizons",
            "1 rows of output type mode",
            "1 rows of truth that nobody forecast");
    assertThat(Jsons.lines(out.resolve("scores.jsonl")))
        .extracting(
            line ->
                line.get("series").asText()
                    + " "
                    + line.get("observedAt").asText()
                    + " "
                    + line.at("/members/team-a/score"))
        .containsExactly(
            "=cases/01/old 2024-01-17T00:00:00Z 20.0", "=cases/01/old 2024-01-24T00:00:00Z 46.0");
    assertThat(
            Files.readAllLines(
                    out.resolve("model-output/kernelpool-pool/2024-01-06-kernelpool-pool.csv"))
                .get(1))
        .isEqualTo("'=cases,01,old,2024-01-06,1,2024-01-13,quantile,0.01,400");
  }
}
