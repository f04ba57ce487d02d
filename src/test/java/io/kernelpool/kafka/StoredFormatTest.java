package io.kernelpool.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Jsons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens the stores as each release left them, and carries on. A release's folder holds what {@link
 * Recording} wrote with that release's jar, and is never edited afterwards.
 */
class StoredFormatTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");
  private static final long ROOMY = 1 << 28;

  private static List<String> read(String folder, String name) throws IOException {
    return Recording.read(RELEASED.resolve(folder).resolve(name + ".txt.gz"));
  }

  private static Recording open(String folder, List<String> stores, long cacheBytes)
      throws IOException {
    return new Recording(RELEASED.resolve(folder), stores, cacheBytes);
  }

  @Test
  void everyResultOfThePapersSchemesIsReleaseOnes() throws IOException {
    try (Recording run = open("1/paper", List.of(), ROOMY)) {
      assertSame(run.play(read("1/paper", "before")), read("1/paper", "results-before"));
      assertSame(run.play(read("1/paper", "after")), read("1/paper", "results-after"));
    }
  }

  /** The second part starts by repeating events, which must still be known as repeats. */
  @ParameterizedTest
  @CsvSource({
    "1/paper, 268435456",
    "1/paper, 1",
    "2/paper, 268435456",
    "2/desk, 268435456",
    "2/desk, 1",
    "3/paper, 268435456",
    "3/desk, 1"
  })
  void releasedStateOpensWholeAndGivesEveryResultOfAnUnbrokenRun(String folder, long cacheBytes)
      throws IOException {
    try (Recording run = open(folder, read(folder, "stores"), cacheBytes)) {
      List<String> results = run.play(read(folder, "after"));
      List<String> recorded = read(folder, "results-after");
      // With bars, the budget in time asks a few more rounds of evidence of these alerts.
      Predicate<String> budgeted =
          line -> folder.equals("2/desk") && line.contains("\"subject\":\"dynamic\"");
      assertSame(
          Lists.filter(results, budgeted.negate()), Lists.filter(recorded, budgeted.negate()));
      assertThat(conditions(Lists.filter(results, budgeted)))
          .isEqualTo(conditions(Lists.filter(recorded, budgeted)));
      assertThat(run.stores())
          .as("tracks, rosters, watches, rows and journals of version 1")
          .noneMatch(line -> line.matches("pool-series (74|6d|61|72|6a).*"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3/learning", "3/group", "3/prices"})
  void versionThreeOpensWholeAndCarriesOnAsItsReleaseDid(String folder) throws IOException {
    try (Recording run = open(folder, read(folder, "stores"), 1)) {
      assertSame(run.play(read(folder, "after")), read(folder, "results-after"));
    }
  }

  /** Kernelpool's own schemes may improve, but not change what they have already published. */
  @ParameterizedTest
  @ValueSource(strings = {"1/learning", "2/learning"})
  void whatReleasedSchemesLearnedAndPublishedCarriesOver(String folder) throws IOException {
    List<JsonNode> expected = scores(read(folder, "results-after"));
    try (Recording run = open(folder, read(folder, "stores"), ROOMY)) {
      List<JsonNode> actual = scores(run.play(read(folder, "after")));
      assertThat(actual).hasSizeGreaterThan(30).hasSameSizeAs(expected);
      for (int i = 0; i < actual.size(); i++) {
        assertHolds(actual.get(i).get("members"), expected.get(i).get("members"), "members");
        assertHolds(
            actual.get(i).at("/schemes/online"), expected.get(i).at("/schemes/online"), "online");
      }
      Predicate<JsonNode> pooledBefore =
          score -> Jsons.roundOf(score).matches("(numbers|price).*(t19|03:10Z)");
      assertHolds(
          JsonNodeFactory.instance
              .arrayNode()
              .addAll(
                  Lists.filter(actual, pooledBefore).stream()
                      .map(each -> each.get("schemes"))
                      .toList()),
          JsonNodeFactory.instance
              .arrayNode()
              .addAll(
                  Lists.filter(expected, pooledBefore).stream()
                      .map(each -> each.get("schemes"))
                      .toList()),
          "schemes");
      assertThat(expected).filteredOn(pooledBefore).hasSize(2);
    }
  }

  private static List<String> conditions(List<String> alerts) {
    return alerts.stream()
        .map(line -> Jsons.parse(line.split("\t")[2]))
        .map(alert -> alert.get("series") + " " + alert.get("kind") + " " + alert.get("state"))
        .toList();
  }

  private static List<JsonNode> scores(List<String> results) {
    return results.stream()
        .filter(line -> line.startsWith("scores"))
        .map(line -> Jsons.parse(line.split("\t")[2]))
        .toList();
  }

  /**
   * Offsets are left out, since a driver counts them from 0 again, and so is the kind of alert that
   * release 1 did not have.
   */
  private static void assertSame(List<String> results, List<String> recorded) {
    Predicate<String> inEveryRelease = line -> !line.contains("\"kind\":\"outperformed\"");
    List<String> actual = Lists.filter(results, inEveryRelease);
    List<String> expected = Lists.filter(recorded, inEveryRelease);
    assertThat(Lists.map(actual, StoredFormatTest::address))
        .hasSizeGreaterThan(100)
        .isEqualTo(Lists.map(expected, StoredFormatTest::address));
    for (int i = 0; i < actual.size(); i++) {
      String released = expected.get(i).split("\t")[2].replaceAll(",\"offset\":\\d+", "");
      assertHolds(
          Jsons.parse(actual.get(i).split("\t")[2]), Jsons.parse(released), address(actual.get(i)));
    }
  }

  private static String address(String result) {
    String[] parts = result.split("\t");
    return parts[0] + " " + parts[1] + " " + Jsons.roundOf(Jsons.parse(parts[2]));
  }

  /** Later releases may add fields, and processors differ in the last digits of a logarithm. */
  private static void assertHolds(JsonNode actual, JsonNode expected, String where) {
    assertThat(actual).as(where).isNotNull();
    if (expected.isObject()) {
      expected.forEachEntry(
          (name, value) -> assertHolds(actual.get(name), value, where + "." + name));
    } else if (expected.isArray()) {
      assertThat(actual.size()).as(where).isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(actual.get(i), expected.get(i), where + "." + i);
      }
    } else if (expected.isFloatingPointNumber()) {
      assertThat(actual.asDouble())
          .as(where)
          .isCloseTo(expected.asDouble(), within(1e-9 * (1 + Math.abs(expected.asDouble()))));
    } else {
      assertThat(actual).as(where).isEqualTo(expected);
    }
  }

  @Test
  void everyTableAndTypeOfForecastOfVersionOneIsMigrated() throws IOException {
    EncodedStorage storage = storageOf(Files.readAllLines(RELEASED.resolve("1/stores.txt")));
    assertThat(storage.tags()).contains("a", "m", "r", "t");
    Bench bench = new Bench(PoolSettings.builder(), storage).idle(10_000).commit();
    assertThat(bench.all(Scores.class))
        .extracting(scores -> scores.round().series())
        .contains("numbers", "category labels", "vectors of length 2");
    assertThat(storage.tags()).doesNotContainPattern("[tmarj]");
  }

  private static EncodedStorage storageOf(List<String> stores) {
    EncodedStorage storage = new EncodedStorage();
    for (String line : stores) {
      String[] parts = line.split(" ");
      if (parts[0].equals(Topics.SERIES_STORE)) {
        storage.put(HexFormat.of().parseHex(parts[1]), HexFormat.of().parseHex(parts[2]));
      }
    }
    return storage;
  }

  @Test
  void aRestartFindsEverySeriesOfVersionOneEvenIfItIsOnlyAJournal() throws IOException {
    EncodedStorage storage = storageOf(read("1/paper", "stores"));
    Bench bench = new Bench(PoolSettings.builder(), storage).idle(10_000);
    assertThat(bench.all(PooledForecast.class))
        .anyMatch(pooled -> pooled.round().series().equals("new"));
    assertThat(bench.all(Scores.class))
        .anyMatch(scores -> scores.round().series().equals("numbers"));
    assertThat(storage.tags()).contains("V").doesNotContainPattern("[tmarj]");
  }

  /** A sub-topology's number names the folders of its stores, and the sink names its topic. */
  @Test
  void theStoresAndTheInternalTopicKeepTheirPlaces() throws IOException {
    StreamsBuilder builder = new StreamsBuilder();
    new KernelpoolTopology().addTo(builder);
    assertThat(
            builder.build().describe().subtopologies().stream()
                .flatMap(part -> part.nodes().stream().map(node -> part.id() + " " + node.name())))
        .containsAll(
            Lists.filter(
                Files.readAllLines(RELEASED.resolve("1/topology.txt")),
                node -> node.matches(".*(repartition|engine).*")))
        .noneMatch(node -> node.contains("KSTREAM-"));
  }

  @Test
  void anUnknownVersionIsRefusedNotGuessed() throws IOException {
    String price = HexFormat.of().formatHex("price".getBytes(UTF_8));
    try (Recording run = open("1/paper", List.of("pool-feeds " + price + " 7e0000"), ROOMY)) {
      assertThatThrownBy(() -> run.play(read("1/paper", "before")))
          .rootCause()
          .hasMessageContaining("format version 126");
    }
  }
}
