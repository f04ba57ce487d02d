package io.kernelpool.files.hub;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a hub's models forecast, for its truth to be matched against. */
final class HubRounds {
  private final Map<String, HubTask> tasks = new LinkedHashMap<>();
  private final Map<String, Set<String>> outputTypes = new HashMap<>();
  private final Map<String, NavigableMap<Long, Set<Integer>>> horizons = new HashMap<>();

  private final Map<String, Long> longestLag = new HashMap<>();

  void add(HubTask task, Set<String> types) {
    tasks.putIfAbsent(task.series(), task);
    outputTypes.computeIfAbsent(task.series(), series -> new HashSet<>()).addAll(types);
  }

  void add(String series, long target, int horizon, long issuedAt) {
    longestLag.merge(series, issuedAt - target, Math::max);
    horizons
        .computeIfAbsent(series, key -> new TreeMap<>())
        .computeIfAbsent(target, key -> new HashSet<>(2))
        .add(horizon);
  }

  /** Whether a series has a forecast that was issued so long after its target, or longer. */
  boolean hasForecastAfter(String series, long lag) {
    return longestLag.getOrDefault(series, Long.MIN_VALUE) >= lag;
  }

  Map<String, HubTask> tasks() {
    return tasks;
  }

  boolean wasForecast(String series, long target, @Nullable Integer horizon, boolean asLabel) {
    Set<Integer> forecast = targets(series).get(target);
    return forecast != null
        && (horizon == null || forecast.contains(horizon))
        && types(series).contains("pmf") == asLabel;
  }

  /** How many of a series' targets lie from one time to another. */
  int targetsBetween(String series, long from, long to) {
    return targets(series).subMap(from, true, to, true).size();
  }

  private NavigableMap<Long, Set<Integer>> targets(String series) {
    return horizons.getOrDefault(series, Collections.emptyNavigableMap());
  }

  private Set<String> types(String series) {
    return outputTypes.getOrDefault(series, Set.of());
  }

  /** A target that is forecast only by its cdf, usually a rate, counts where there is no other. */
  Set<String> numericTargets() {
    Set<String> targets = new TreeSet<>();
    Set<String> byCdf = new TreeSet<>();
    tasks.forEach(
        (series, task) -> {
          if (!types(series).contains("pmf")) {
            (types(series).equals(Set.of("cdf")) ? byCdf : targets)
                .add(task.ids().getOrDefault(HubTask.TARGET, ""));
          }
        });
    return targets.isEmpty() ? byCdf : targets;
  }
}
