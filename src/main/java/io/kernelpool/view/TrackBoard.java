package io.kernelpool.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.distribution.Quantiles;
import io.kernelpool.event.TrackId;
import io.kernelpool.pool.Schemes;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One track's recent rounds, running totals and alerts. */
final class TrackBoard {
  private static final int PIT_BINS = 10;
  private static final int ALERT_HISTORY = 50;
  private static final int MOST_AXES = 4;
  private static final int MOST_LABELS = 32;
  private static final double[] FAN_LEVELS = {0.05, 0.25, 0.5, 0.75, 0.95};

  private final TrackId id;
  private final Map<String, Views.Round> roundByTarget = new HashMap<>();
  private final NavigableSet<Views.Round> rounds =
      new TreeSet<>(
          Comparator.comparingLong(Views.Round::issuedAt).thenComparing(Views.Round::target));
  private final Map<String, Views.Settled> settled = new LinkedHashMap<>();
  private final Map<String, Double> leadOverEqual = new LinkedHashMap<>();
  private final long[] pitCounts = new long[PIT_BINS];
  private final Map<Condition, Published.Notice> raised = new LinkedHashMap<>();
  private final Deque<Published.Notice> alerts = new ArrayDeque<>();
  private Published.@Nullable Pool latest;
  private @Nullable String firstSettlement;
  private long settledCount;

  private record Condition(String kind, String subjectType, String subject) {}

  TrackBoard(TrackId id) {
    this.id = id;
  }

  void add(Published result, int history) {
    if (result instanceof Published.Pool pool) {
      add(pool);
    } else if (result instanceof Published.Settlement settlement) {
      add(settlement);
    } else if (result instanceof Published.Notice notice) {
      add(notice);
    }
    trim(history);
  }

  void trim(int history) {
    while (rounds.size() > history) {
      roundByTarget.remove(requireNonNull(rounds.pollFirst()).target());
    }
    while (settled.size() > history) {
      settled.remove(settled.keySet().iterator().next());
    }
  }

  private void add(Published.Pool pool) {
    Views.Round previous = rounds.isEmpty() ? null : rounds.last();
    // Most rounds have the same members, and can share one list.
    List<String> members =
        previous != null && previous.members().equals(pool.members())
            ? previous.members()
            : pool.members();
    String weighting =
        Stream.concat(Stream.of(pool.scheme(), Schemes.DYNAMIC), pool.weights().keySet().stream())
            .filter(pool.weights()::containsKey)
            .findFirst()
            .orElse("");
    Map<String, Double> weights = pool.weights().getOrDefault(weighting, Map.of());
    Views.Round round =
        new Views.Round(
            pool.target(),
            Instant.parse(pool.issuedAt()).toEpochMilli(),
            outline(pool),
            labelsOf(pool),
            (float) pool.memberEntropy(),
            (float) pool.disagreement(),
            weighting.intern(),
            members,
            floats(members.stream().mapToDouble(member -> weights.getOrDefault(member, 0.0))));
    Views.Round replaced = roundByTarget.put(round.target(), round);
    if (replaced != null) {
      rounds.remove(replaced);
    }
    rounds.add(round);
    if (rounds.last().target().equals(round.target())) {
      latest = pool;
    }
  }

  /** The fan's quantiles; or each axis's mean and sd; or the labels' probabilities. */
  private static double[] outline(Published.Pool pool) {
    Published.Levels quantiles = pool.quantiles();
    if (quantiles != null) {
      return Arrays.stream(FAN_LEVELS)
          .map(Quantiles.of(quantiles.levels(), quantiles.values())::quantile)
          .toArray();
    }
    JsonNode mean = pool.mean();
    JsonNode sd = pool.sd();
    if (mean != null && sd != null && mean.isArray()) {
      return IntStream.range(0, Math.min(mean.size(), MOST_AXES))
          .boxed()
          .flatMapToDouble(
              axis -> DoubleStream.of(mean.get(axis).asDouble(), sd.get(axis).asDouble()))
          .toArray();
    }
    return labelsOf(pool).stream()
        .mapToDouble(
            label -> requireNonNull(pool.distribution().probabilities()).get(label).asDouble())
        .toArray();
  }

  private static List<String> labelsOf(Published.Pool pool) {
    JsonNode probabilities = pool.distribution().probabilities();
    return probabilities == null || !probabilities.isObject()
        ? List.of()
        : probabilities.properties().stream()
            .map(Map.Entry::getKey)
            .sorted()
            .limit(MOST_LABELS)
            .toList();
  }

  private static float[] floats(DoubleStream values) {
    double[] doubles = values.toArray();
    float[] floats = new float[doubles.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) doubles[i];
    }
    return floats;
  }

  private void add(Published.Settlement scores) {
    String identity = scores.observedAt() + scores.target();
    if (scores.revision() == 0 && (firstSettlement == null || firstSettlement.equals(identity))) {
      // Seeing the first round again means that the service was reset and is replaying.
      firstSettlement = identity;
      settledCount = 0;
      settled.clear();
      leadOverEqual.clear();
      Arrays.fill(pitCounts, 0);
    }
    Views.Settled old = settled.get(scores.target());
    if (old != null) {
      count(old, -1);
    } else if (scores.revision() > 0) {
      return;
    }
    Published.Scored equal = scores.schemes().get(Schemes.EQUAL);
    scores.schemes().keySet().stream()
        .filter(scheme -> equal != null && !scheme.equals(Schemes.EQUAL))
        .forEach(scheme -> leadOverEqual.putIfAbsent(scheme, 0.0));
    double[] leads =
        leadOverEqual.keySet().stream()
            .map(scores.schemes()::get)
            .mapToDouble(own -> own == null || equal == null ? 0 : equal.score() - own.score())
            .toArray();
    Views.Settled next = new Views.Settled(scores.target(), scores.value(), leads, scores.pit());
    settled.put(next.target(), next);
    count(next, 1);
  }

  private void count(Views.Settled round, int sign) {
    settledCount += sign;
    Iterator<String> schemes = leadOverEqual.keySet().iterator();
    for (double lead : round.leads()) {
      leadOverEqual.merge(schemes.next(), sign * lead, Double::sum);
    }
    if (round.pit() != null) {
      pitCounts[Math.min(PIT_BINS - 1, (int) (round.pit() * PIT_BINS))] += sign;
    }
  }

  private void add(Published.Notice notice) {
    Condition condition = new Condition(notice.kind(), notice.subjectType(), notice.subject());
    if (notice.state().equals("raised")) {
      raised.put(condition, notice);
    } else {
      raised.remove(condition);
    }
    alerts.addFirst(notice);
    if (alerts.size() > ALERT_HISTORY) {
      alerts.removeLast();
    }
  }

  Collection<Published.Notice> raised() {
    return raised.values();
  }

  Collection<Published.Notice> alerts() {
    return alerts;
  }

  Views.Overview overview() {
    List<String> kinds = raised.keySet().stream().map(Condition::kind).distinct().toList();
    Views.Newest newest =
        latest == null
            ? null
            : new Views.Newest(
                latest.target(),
                latest.scheme(),
                latest.members().size(),
                latest.entropy(),
                latest.memberEntropy(),
                latest.disagreement());
    return new Views.Overview(
        id.series(), id.horizon(), settledCount, raised.size(), kinds, newest);
  }

  Views.Detail detail() {
    return new Views.Detail(
        id.series(),
        id.horizon(),
        settledCount,
        latest,
        List.copyOf(rounds),
        List.copyOf(settled.values()),
        List.copyOf(leadOverEqual.keySet()),
        List.copyOf(leadOverEqual.values()),
        pitCounts.clone(),
        List.copyOf(raised.values()),
        List.copyOf(alerts));
  }
}
