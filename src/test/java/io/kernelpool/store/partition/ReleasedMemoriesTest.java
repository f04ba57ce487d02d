package io.kernelpool.store.partition;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.input.Input;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.timers.WallClockWaits;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.price.forecaster.PriceMemory;
import io.kernelpool.store.codec.ChunkedStore;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Memories are found by name, and one that is not found starts blank with no error. So each that
 * release 2 stored is taken away in turn, and what follows must change. That holds however the
 * schemes' and members' numbers improve, and fails if a memory is no longer read.
 */
class ReleasedMemoriesTest {
  private static final Path FOLDER = Path.of("src/test/resources/released/2/group");
  private static final List<String> SERIES = List.of("north", "south", "price");
  private static final String PRICES = "price";

  private static Settings settings;
  private static List<JsonNode> unharmed;

  @BeforeAll
  static void carryOnUnharmed() throws IOException {
    settings =
        SettingsFile.parse("settings", Files.readString(FOLDER.resolve("settings.yaml")))
            .resolve(PoolSettings::builder, builder -> {});
    unharmed = resultsAfter(group -> {});
  }

  private static List<String> lines(String name) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(FOLDER.resolve(name)))) {
      return new String(in.readAllBytes(), ISO_8859_1).lines().toList();
    }
  }

  private static GroupState stored() throws IOException {
    Map<String, EncodedStorage> stores =
        Map.of("pool-series", new EncodedStorage(), "pool-feeds", new EncodedStorage());
    for (String line : lines("stores.txt.gz")) {
      String[] parts = line.split(" ");
      stores
          .get(parts[0])
          .put(HexFormat.of().parseHex(parts[1]), HexFormat.of().parseHex(parts[2]));
    }
    return new StateMapper(
            new ChunkedStore(stores.get("pool-series"), 1 << 20),
            new ChunkedStore(stores.get("pool-feeds"), 1 << 20),
            settings)
        .load(settings.groupOf(PRICES), 0)
        .state();
  }

  private static List<JsonNode> resultsAfter(Consumer<GroupState> harm) throws IOException {
    GroupState group = stored();
    harm.accept(group);
    group.keepChanges();
    List<JsonNode> results = new ArrayList<>();
    EngineSetup setup =
        new EngineSetup(
            settings,
            new WindowLengths(List.of(1, 2)),
            new WeightSolver(),
            EngineSetup.Listener.NONE);
    Engine engine =
        new Engine(group, new WallClockWaits(), setup, result -> results.add(Jsons.of(result)));
    for (String line : lines("after.txt.gz")) {
      engine.accept((Input) Events.decode(line.split(" ", 2)[1]), 0);
    }
    return results;
  }

  private static void assertMissed(String memory, Consumer<GroupState> harm) throws IOException {
    assertThat(resultsAfter(harm).equals(unharmed)).as(memory + " is read as blank").isFalse();
  }

  private static MemoryTimeline without(String name, MemoryTimeline memory) {

    return new MemoryTimeline(
        memory.latest().only(other -> !other.equals(name)),
        memory.learnedThrough(),
        memory.lessons(),
        memory.earlier());
  }

  private static void forEachTrack(GroupState group, TrackVisitor visitor) {
    for (String name : SERIES) {
      SeriesState series = group.series(name);
      List.copyOf(series.horizons()).forEach(each -> visitor.visit(series, series.track(each)));
    }
  }

  private interface TrackVisitor {
    void visit(SeriesState series, Track track);
  }

  @Test
  void takingAwayWhatWasNeverStoredChangesNothing() throws IOException {
    assertThat(resultsAfter(group -> group.setSharedMemory(without("none", group.sharedMemory()))))
        .hasSameSizeAs(lines("results-after.txt.gz"))
        .isEqualTo(unharmed);
  }

  @Test
  void everyMemoryOfTheGroupIsRead() throws IOException {
    List<String> names = stored().sharedMemory().latest().names();
    assertThat(names).contains("skill", "adjusted");
    for (String name : names) {
      assertMissed(name, group -> group.setSharedMemory(without(name, group.sharedMemory())));
    }
  }

  @Test
  void everyMemoryOfATrackIsRead() throws IOException {
    Set<String> names = new TreeSet<>();
    forEachTrack(stored(), (series, track) -> names.addAll(track.memory().latest().names()));
    assertThat(names).contains("online", "rescaled", "adjusted", "skill/level");
    // It served only to charge members for rounds that they missed, which nothing does now.
    assertThat(names.remove("skill/attendance")).isTrue();
    for (String name : names) {
      assertMissed(
          name,
          group ->
              forEachTrack(
                  group, (series, track) -> series.put(track.with(without(name, track.memory())))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"volatility-fast", "volatility-slow", "volatility-fitted"})
  void everyBuiltInMembersMemoryIsRead(String member) throws IOException {
    assertMissed(
        member,
        group -> {
          Feed feed = group.series(PRICES).feed().require(PRICES);
          byte[] learned =
              new String(PriceMemory.CODEC.encode(feed.learned()), ISO_8859_1)
                  .replace(member, "x".repeat(member.length()))
                  .getBytes(ISO_8859_1);
          group
              .series(PRICES)
              .feed()
              .put(
                  PRICES,
                  new Feed(
                      feed.barMillis(),
                      feed.position(),
                      feed.lastEnd(),
                      feed.lastPrice(),
                      feed.awaited(),
                      PriceMemory.CODEC.decode(learned),
                      feed.stillness()));
        });
  }
}
