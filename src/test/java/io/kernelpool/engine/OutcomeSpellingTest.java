package io.kernelpool.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.support.Jsons;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An outcome is scored as the number or label that it spells, or is rejected with the cause. */
class OutcomeSpellingTest {
  private static final String ROUND = "{\"series\":\"s\",\"target\":\"t\",";

  @TempDir Path out;

  /** The outcome's score, or the message of its rejection. */
  private String result(String distribution, String value, String... flags) {
    String events =
        ROUND
            + "\"member\":\"m\",\"distribution\":"
            + distribution
            + "}\n"
            + ROUND
            + "\"value\":"
            + value
            + "}";
    Cli.run(Map.of(), events.getBytes(UTF_8), "backtest", "-", "--out", out, flags);
    List<JsonNode> rejected = Jsons.lines(out.resolve("rejected.jsonl"));
    return rejected.isEmpty()
        ? Jsons.lines(out.resolve("scores.jsonl")).get(0).at("/members/m/score").asText()
        : rejected.get(0).get("reason").asText() + " " + rejected.get(0).get("message").asText();
  }

  private static String chances(String likely, String other) {
    return "{\"type\":\"categorical\",\"probabilities\":{\"%s\":0.75,\"%s\":0.25}}"
        .formatted(likely, other);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          true     | false | true       | 0.0625
          True     | False | false      | 0.5625
          1        | 0     | 1.0        | 0.0625
          1.0      | 0.0   | 0          | 0.5625
          1        | 0     | 2          | 0.8125
          yes      | no    | "maybe"    | 0.8125
          yes      | Yes   | "Yes"      | 0.5625
          yes      | no    | "Yes"      | mismatch value: 'Yes' is not listed, but differs from 'yes' only in case or spaces
          home win | draw  | "homewin " | mismatch value: 'homewin ' is not listed, but differs from 'home win' only in case or spaces
          yes      | no    | true       | mismatch value: the series holds category labels, such as 'no', and none of them spells true
          yes      | no    | 1          | mismatch value: the series holds category labels, such as 'no', and none of them spells 1
          """)
  void aValueMatchesTheLabelThatSpellsIt(
      String likely, String other, String value, String expected) {
    assertThat(result(chances(likely, other), value)).isEqualTo(expected);
  }

  @Test
  void aNumberMatchesOneOfTheSettingsCategories() {
    assertThat(result(chances("01", "02"), "1", "--score", "brier", "--categories", "01,02"))
        .isEqualTo("0.0625");
  }

  @Test
  void textInANumericSeriesIsItsNumberIfItIsOne() {
    String point = "{\"type\":\"point\",\"value\":1}";
    assertThat(result(point, "\"0.75\"")).isEqualTo("0.25");
    assertThat(result(point, "\"high\"")).startsWith("mismatch");
    assertThat(result(point, "true")).startsWith("mismatch");
  }
}
