package io.kernelpool.cli.service;

import io.kernelpool.app.summary.TextTable;
import io.kernelpool.app.totals.Tally;
import io.kernelpool.pool.Schemes;
import io.kernelpool.wire.Published;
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
public final class DemoScores {
  private final SortedMap<String, Map<String, Tally>> sums = new TreeMap<>();

  private final Set<String> schemes = new LinkedHashSet<>();
  private long total;

  public void add(byte[] json) {
    try {
      Published.ScoresRecord scores = Published.JSON.readValue(json, Published.ScoresRecord.class);
      Map<String, Tally> ofSeries =
          sums.computeIfAbsent(scores.series(), series -> new HashMap<>());
      scores
          .schemes()
          .forEach(
              (scheme, scored) ->
                  ofSeries
                      .computeIfAbsent(scheme, name -> new Tally())
                      .count(1, scored.score(), 0, Double.NaN, Double.NaN));
      schemes.addAll(scores.schemes().keySet());

      total++;
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  public long rounds() {
    return total;
  }

  public String table() {
    TextTable table =
        new TextTable(
            Stream.concat(Stream.of("scheme"), sums.keySet().stream()).toArray(String[]::new));
    for (String scheme : Schemes.names().stream().filter(schemes::contains).toList()) {
      Stream<String> means =
          sums.values().stream()
              .map(tallies -> tallies.get(scheme))
              .map(tally -> tally == null ? "" : TextTable.figure(tally.meanScore()));
      table.add(Stream.concat(Stream.of(scheme), means).toArray(String[]::new));
    }
    return "Mean score over "
        + total / sums.size()
        + " days of ECB rates, read back from Kafka (lower is better)\n\n"
        + table;
  }
}
