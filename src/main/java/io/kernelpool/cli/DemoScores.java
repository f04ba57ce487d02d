package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import io.kernelpool.backtest.TextTable;
import io.kernelpool.pool.Schemes;
import io.kernelpool.view.Published;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The schemes' mean scores, from the records on the scores topic. */
final class DemoScores {
  private final SortedMap<String, Map<String, Double>> sums = new TreeMap<>();
  private final Map<String, Integer> rounds = new HashMap<>();
  private final Set<String> schemes = new LinkedHashSet<>();
  private long total;

  void add(byte[] json) {
    try {
      Published.Settlement scores = Published.JSON.readValue(json, Published.Settlement.class);
      Map<String, Double> ofSeries =
          sums.computeIfAbsent(scores.series(), series -> new HashMap<>());
      scores
          .schemes()
          .forEach((scheme, scored) -> ofSeries.merge(scheme, scored.score(), Double::sum));
      schemes.addAll(scores.schemes().keySet());
      rounds.merge(scores.series(), 1, Integer::sum);
      total++;
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  long rounds() {
    return total;
  }

  String table() {
    TextTable table =
        new TextTable(
            Stream.concat(
                    Stream.of("scheme"), sums.keySet().stream().map(currency -> "EUR/" + currency))
                .toArray(String[]::new));
    for (String scheme : Schemes.names().stream().filter(schemes::contains).toList()) {
      Stream<String> means =
          sums.entrySet().stream()
              .map(
                  each ->
                      TextTable.figure(
                          each.getValue().getOrDefault(scheme, 0.0)
                              / requireNonNull(rounds.get(each.getKey()))));
      table.add(Stream.concat(Stream.of(scheme), means).toArray(String[]::new));
    }
    return "Mean score over "
        + total / sums.size()
        + " days of ECB rates, read back from Kafka (lower is better)\n\n"
        + table;
  }
}
