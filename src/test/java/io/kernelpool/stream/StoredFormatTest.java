package io.kernelpool.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.cluster.Topics;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Shape;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Input;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Tick;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the stores as format version 1 left them, and carries on. The golden files are never edited
 * after a release: a new layout gets a new version, a migration and files of its own, which {@code
 * -Dgolden=DIR} writes.
 */
class StoredFormatTest {
  private static final Path GOLDEN = Path.of("src/test/resources/released/1");
  private static final String SETTINGS =
      "pool: {window: 3, minHistory: 2, revisable: 2, dress: 2, schemes: all, publish: auto,"
          + " resolution: 8, levels: [0.5], falseAlarms: 200}";
  private static final HexFormat HEX = HexFormat.of();

  @TempDir Path stateDirectory;
  private Topology topology;
  private TopologyTestDriver driver;

  @BeforeEach
  void open() {
    open(new KernelpoolTopology());
  }

  private void open(KernelpoolTopology pool) {
    StreamsBuilder builder = new StreamsBuilder();
    pool.settings(SETTINGS).rateWindows(List.of(1, 2)).jsonOutput().addTo(builder);
    topology = builder.build();
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    driver = new TopologyTestDriver(topology, properties, Instant.EPOCH);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  /**
   * Every table, type of forecast and kind of outcome, with rounds left open and outcomes waiting.
   */
  private static List<Input> history() {
    List<Input> inputs = new ArrayList<>(Panels.messy("messy", 10, 2));
    Random random = new Random(3);
    for (int round = 0; round < 10; round++) {
      for (Shape shape : List.of(Shape.SCALAR, Shape.vector(2), Shape.LABEL)) {
        for (int member = 0;
            member < (shape.equals(Shape.SCALAR) ? RandomForecasts.SCALAR_TYPES : 2);
            member++) {
          Distribution forecast =
              shape.equals(Shape.SCALAR)
                  ? RandomForecasts.scalar(member, random)
                  : RandomForecasts.of(shape, random);
          inputs.add(
              new Forecast(
                  shape.toString(),
                  "t" + round,
                  1,
                  "m" + member,
                  10_000L * round,
                  true,
                  forecast,
                  Events.HERE));
        }
        inputs.add(
            new Outcome(
                shape.toString(),
                "t" + round,
                null,
                10_000L * round + 5000,
                RandomForecasts.value(shape, random),
                Events.HERE));
      }
      inputs.add(new Tick("price", 10_000L * round, 1 + random.nextDouble(), false, Events.HERE));
    }
    inputs.sort(Comparator.comparingLong(Input::time));
    return inputs;
  }

  private List<JsonNode> play(Predicate<Input> part) {
    for (Input input : history().stream().filter(part).toList()) {
      driver
          .createInputTopic(
              "kernelpool." + InputKind.of(input),
              new StringSerializer(),
              new ByteArraySerializer())
          .pipeInput(null, Json.of(input));
    }
    return driver
        .createOutputTopic("kernelpool.scores", new StringDeserializer(), new StringDeserializer())
        .readValuesToList()
        .stream()
        .map(Jsons::parse)
        .toList();
  }

  private KeyValueStore<Bytes, byte[]> store(String name) {
    return driver.getKeyValueStore(name);
  }

  /** Each node with its sub-topology, whose number names the folders of its stores. */
  private List<String> nodes() {
    return topology.describe().subtopologies().stream()
        .flatMap(part -> part.nodes().stream().map(node -> part.id() + " " + node.name()))
        .sorted()
        .toList();
  }

  private List<String> dump() {
    List<String> lines = new ArrayList<>();
    for (String name : Topics.STORES) {
      try (KeyValueIterator<Bytes, byte[]> entries = store(name).all()) {
        entries.forEachRemaining(
            entry ->
                lines.add(
                    name
                        + " "
                        + HEX.formatHex(entry.key.get())
                        + " "
                        + HEX.formatHex(entry.value)));
      }
    }
    return lines;
  }

  @Test
  void versionOneStateOpensWholeAndGivesTheScoresOfAnUnbrokenRun() throws IOException {
    Predicate<Input> early = input -> input.time() < 66_000;
    play(early);
    if (System.getProperty("golden") != null) {
      Files.write(Path.of(System.getProperty("golden"), "stores.txt"), dump());
      Files.write(Path.of(System.getProperty("golden"), "topology.txt"), nodes());
    }
    List<JsonNode> unbroken = play(early.negate());
    close();
    open();
    for (String line : Files.readAllLines(GOLDEN.resolve("stores.txt"))) {
      String[] parts = line.split(" ");
      store(parts[0]).put(Bytes.wrap(HEX.parseHex(parts[1])), HEX.parseHex(parts[2]));
    }
    List<JsonNode> resumed = play(early.negate());
    assertThat(resumed)
        .hasSizeGreaterThan(20)
        .extracting(Jsons::roundOf)
        .isEqualTo(unbroken.stream().map(Jsons::roundOf).toList());
    for (int i = 0; i < resumed.size(); i++) {
      assertThat(figures(resumed.get(i))).containsExactly(figures(unbroken.get(i)), within(1e-6));
    }
  }

  private static double[] figures(JsonNode scores) {
    return scores.findValues("score").stream().mapToDouble(JsonNode::asDouble).toArray();
  }

  @Test
  void aSeriesThatIsStoredOnlyAsAJournalIsFoundAtARestart() {
    play(
        input ->
            input instanceof Forecast first
                && first.series().equals(Shape.LABEL.toString())
                && first.issuedAt() == 0);
    assertThat(dump()).hasSize(1);
    assertThat(StoreStorage.storedSeries(store(Topics.SERIES_STORE)))
        .containsExactly(Shape.LABEL.toString());
  }

  @Test
  void windowsReadBackFromTheStoreGiveTheResultsOfCachedOnes() {
    List<JsonNode> cached = play(input -> true);
    close();
    open(new KernelpoolTopology().cacheBytes(1));
    assertThat(play(input -> true)).hasSizeGreaterThan(50).isEqualTo(cached);
  }

  @Test
  void theNodesStoresAndInternalTopicKeepTheirNames() throws IOException {
    assertThat(nodes())
        .isEqualTo(Files.readAllLines(GOLDEN.resolve("topology.txt")))
        .noneMatch(node -> node.contains("KSTREAM-"));
  }

  @Test
  void anUnknownVersionIsRefusedNotGuessed() {
    store(Topics.FEED_STORE).put(Bytes.wrap("price".getBytes(UTF_8)), new byte[] {2, 0, 0});
    assertThatThrownBy(() -> play(Tick.class::isInstance))
        .rootCause()
        .hasMessageContaining("format version 2");
  }

  @Test
  void weightsAreKeyedByTrackAndTheRestBySeries() {
    play(input -> input.series().equals("messy"));
    Function<String, List<String>> keys =
        topic ->
            driver
                .createOutputTopic(
                    "kernelpool." + topic, new StringDeserializer(), new StringDeserializer())
                .readKeyValuesToList()
                .stream()
                .map(each -> each.key)
                .toList();
    assertThat(keys.apply("weights")).containsOnly("messy@1", "messy@2", "messy@5");
    assertThat(keys.apply("pooled")).containsOnly("messy");
  }
}
