package io.kernelpool.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.support.Jsons;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The results of a run, and what the manual promises of them against the backtest's. */
final class Ledger {
  private final Map<ResultKind, List<JsonNode>> results = new EnumMap<>(ResultKind.class);

  void add(ResultKind kind, byte[] json) {
    of(kind).add(Jsons.parse(new String(json, UTF_8)));
  }

  List<JsonNode> of(ResultKind kind) {
    return results.computeIfAbsent(kind, first -> new ArrayList<>());
  }

  /** Those of some rounds that have no result of a kind. */
  List<String> lacking(ResultKind kind, List<RoundId> rounds) {
    Set<String> present = roundsOf(kind);
    return rounds.stream()
        .map(round -> round.series() + "@" + round.horizon() + "/" + round.target())
        .filter(round -> !present.contains(round))
        .toList();
  }

  private Set<String> roundsOf(ResultKind kind) {
    return of(kind).stream().map(Jsons::roundOf).collect(toSet());
  }

  void assertMatches(Ledger backtest, Workload workload) {
    assertSame("scores", backtest, run -> byTrack(run.of(ResultKind.SCORES)));
    assertSame("weights", backtest, run -> byTrack(run.of(ResultKind.WEIGHTS)));
    assertSame("alerts", backtest, Ledger::alerts);
    assertSame("rejections", backtest, Ledger::rejections);
    Set<String> scored = roundsOf(ResultKind.SCORES);
    Set<String> late = rejections().keySet();
    Set<String> inBacktest = backtest.roundsOf(ResultKind.POOLED);
    assertSame(
        "last pooled revisions",
        backtest,
        run -> {
          Map<String, List<JsonNode>> last = new TreeMap<>();
          Jsons.lastRevisions(run.of(ResultKind.POOLED))
              .forEach(
                  (round, pool) -> {
                    // A round may be published before it is forgotten, or found to be late.
                    boolean dropped =
                        workload.forgets(pool.get("series").asText()) && !scored.contains(round);
                    boolean allLate = late.contains(round) && !inBacktest.contains(round);
                    if (!dropped && !allLate) {
                      last.put(round, List.of(pool));
                    }
                  });
          return last;
        });
    assertRevisionsCountUp(workload);
  }

  /** A round that is forgotten, or emptied by its member being so, counts from 0 again. */
  private void assertRevisionsCountUp(Workload workload) {
    of(ResultKind.POOLED).stream()
        .filter(pool -> !workload.forgets(pool.get("series").asText()))
        .collect(groupingBy(Jsons::roundOf))
        .forEach(
            (round, pools) ->
                assertThat(pools.stream().map(pool -> pool.get("revision").asInt()).toList())
                    .as("the revisions of " + round)
                    .isEqualTo(IntStream.range(0, pools.size()).boxed().toList()));
  }

  private static Map<String, List<JsonNode>> byTrack(List<JsonNode> records) {
    return records.stream()
        .collect(groupingBy(each -> each.get("series").asText() + "@" + each.get("horizon")));
  }

  /** Those on disagreement judge provisional pools, and so depend on the timing. */
  private Map<String, List<JsonNode>> alerts() {
    return byTrack(
        of(ResultKind.ALERTS).stream()
            .filter(alert -> !alert.get("kind").asText().equals("disagreement"))
            .toList());
  }

  /** Where one came from, and the words for why it is late, depend on how it was sent. */
  private Map<String, List<JsonNode>> rejections() {
    return of(ResultKind.REJECTED).stream()
        .<JsonNode>map(each -> each.<ObjectNode>deepCopy().without(List.of("origin", "message")))
        .sorted((a, b) -> a.toString().compareTo(b.toString()))
        .collect(
            groupingBy(
                each ->
                    each.has("target") && each.has("horizon")
                        ? Jsons.roundOf(each)
                        : each.get("series").asText() + "/" + each.path("target").asText()));
  }

  /** Names the first difference alone, since the whole would be megabytes. */
  private void assertSame(
      String what, Ledger backtest, Function<Ledger, Map<String, List<JsonNode>>> view) {
    Map<String, List<JsonNode>> actual = view.apply(this);
    Map<String, List<JsonNode>> expected = view.apply(backtest);
    assertThat(expected).as("the backtest's " + what).isNotEmpty();
    Set<String> keys = new TreeSet<>(actual.keySet());
    keys.addAll(expected.keySet());
    for (String key : keys) {
      List<JsonNode> got = actual.getOrDefault(key, List.of());
      List<JsonNode> due = expected.getOrDefault(key, List.of());
      for (int i = 0; i < Math.max(got.size(), due.size()); i++) {
        JsonNode one = i < got.size() ? got.get(i) : TextNode.valueOf("none");
        JsonNode other = i < due.size() ? due.get(i) : TextNode.valueOf("none");
        assertThat(differing(one, other))
            .as("%s of %s, number %d of %d", what, key, i + 1, due.size())
            .isEqualTo(differing(other, one));
      }
    }
  }

  /** A record without the fields in which it agrees with another. */
  private static JsonNode differing(JsonNode record, JsonNode other) {
    JsonNode rest = record.deepCopy();
    if (rest instanceof ObjectNode fields) {
      fields.properties().removeIf(field -> field.getValue().equals(other.get(field.getKey())));
    }
    return rest;
  }
}
