package io.kernelpool.app.view;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.app.totals.Tally;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.wire.Published;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One track's settled rounds, and the totals of its members and schemes. */
final class ScoreBook {
  /** A panel that is always changing must not fill the memory. */
  private static final int MOST_MEMBERS = 400;

  private static final int FIGURES = 3;

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, Double> leadOverEqual = new LinkedHashMap<>();
  private final long[] pitCounts = new long[Tally.PIT_BINS];
  private final Map<String, Tally> members = new LinkedHashMap<>();
  private final Map<String, Tally> schemes = new LinkedHashMap<>();
  private Tally published = new Tally();
  private Figures lastMembers = Figures.EMPTY;
  private Figures lastSchemes = Figures.EMPTY;
  private @Nullable String firstTarget;
  private Instant firstObservedAt = Instant.MIN;

  /** Each name's score, PIT and contribution, kept small since a correction must undo them. */
  private record Figures(List<String> names, float[] figures) {
    static final Figures EMPTY = new Figures(List.of(), new float[0]);

    Figures next(Map<String, Published.Scored> scores, boolean ranked) {
      float[] next = new float[FIGURES * scores.size()];
      boolean sameNames = scores.size() == names.size();
      int at = 0;
      for (Map.Entry<String, Published.Scored> each : scores.entrySet()) {
        sameNames = sameNames && each.getKey().equals(names.get(at / FIGURES));
        next[at++] = (float) each.getValue().score();
        next[at++] = orNaN(ranked ? each.getValue().pit() : null);
        next[at++] = orNaN(each.getValue().contribution());
      }
      return new Figures(sameNames ? names : List.copyOf(scores.keySet()), next);
    }

    void count(int sign, float baseline, Map<String, Tally> tallies) {
      for (int i = 0, at = 0; i < names.size(); i++, at += FIGURES) {
        Tally tally = sign > 0 ? tallyOf(tallies, names.get(i)) : tallies.get(names.get(i));
        if (tally != null) {
          tally.count(sign, figures[at], baseline, figures[at + 1], figures[at + 2]);
          tally.cover(sign, Published.inBand(figures[at + 1]));
        }
      }
    }
  }

  private record Entry(
      Views.Settled shown,
      float published,
      float baseline,
      @Nullable Boolean inBand,
      Figures members,
      Figures schemes) {}

  private static float orNaN(@Nullable Double figure) {
    return figure == null ? Float.NaN : figure.floatValue();
  }

  private static Tally tallyOf(Map<String, Tally> tallies, String name) {
    Tally tally = tallies.get(name);
    if (tally == null) {
      if (tallies.size() == MOST_MEMBERS) {
        tallies.remove(tallies.keySet().iterator().next());
      }
      tally = new Tally();
      tallies.put(name, tally);
    }
    return tally;
  }

  void add(Published.ScoresRecord scores) {
    if (scores.revision() == 0) {
      restartIfReplayed(scores);
    }
    Entry old = entries.get(scores.target());
    if (old == null && scores.revision() > 0) {
      return;
    }
    Entry next = entryOf(scores);
    if (old != null) {
      count(old, -1);
    }
    entries.put(scores.target(), next);
    count(next, 1);
  }

  /** Seeing the first round again means that the service was reset and is replaying. */
  private void restartIfReplayed(Published.ScoresRecord scores) {
    if (firstTarget == null) {
      firstTarget = scores.target();
      firstObservedAt = scores.observedAt();
    } else if (firstTarget.equals(scores.target()) && firstObservedAt.equals(scores.observedAt())) {
      entries.clear();
      leadOverEqual.clear();
      Arrays.fill(pitCounts, 0);
      members.replaceAll((name, tally) -> tally.weightsAlone());
      schemes.clear();
      published = new Tally();
    }
  }

  private Entry entryOf(Published.ScoresRecord scores) {
    Published.Scored equal = scores.schemes().get(EqualWeights.NAME);
    if (equal != null) {
      for (String scheme : scores.schemes().keySet()) {
        if (!scheme.equals(EqualWeights.NAME)) {
          leadOverEqual.putIfAbsent(scheme, 0.0);
        }
      }
    }
    double[] leads = new double[leadOverEqual.size()];
    int at = 0;
    for (String scheme : leadOverEqual.keySet()) {
      Published.Scored own = scores.schemes().get(scheme);
      leads[at++] = own == null || equal == null ? 0 : equal.score() - own.score();
    }
    Published.Scored own = scores.schemes().get(scores.scheme());
    lastMembers = lastMembers.next(scores.members(), scores.value().isNumber());
    lastSchemes = lastSchemes.next(scores.schemes(), false);
    return new Entry(
        new Views.Settled(scores.target(), scores.value(), leads, scores.pit()),
        own == null ? Float.NaN : (float) own.score(),
        (float) (equal == null ? equalScoreOf(scores.members().values()) : equal.score()),
        scores.inBand90(),
        lastMembers,
        lastSchemes);
  }

  /**
   * The members' mean score less their disagreement D, since n contributions sum to nD / (n − 1)².
   * NaN for a record that has no contributions.
   */
  private static double equalScoreOf(Collection<Published.Scored> members) {
    double others = members.size() - 1.0;
    double sum = 0;
    for (Published.Scored member : members) {
      sum +=
          member.score() - others * others * requireNonNullElse(member.contribution(), Double.NaN);
    }
    return sum / members.size();
  }

  private void count(Entry entry, int sign) {
    Iterator<Map.Entry<String, Double>> totals = leadOverEqual.entrySet().iterator();
    for (double lead : entry.shown.leads()) {
      Map.Entry<String, Double> total = totals.next();
      total.setValue(total.getValue() + sign * lead);
    }
    Double pit = entry.shown.pit();
    if (pit != null) {
      pitCounts[Tally.binOf(pit)] += sign;
    }
    // Ranks of vectors and labels are on another scale than PITs of numbers.
    float rank = orNaN(entry.shown.value().isNumber() ? pit : null);
    published.count(sign, entry.published, entry.baseline, rank, Double.NaN);
    published.cover(sign, entry.inBand);
    published.observe(
        entry.shown.value().isNumber() ? entry.shown.value().doubleValue() : Double.NaN);
    entry.members.count(sign, entry.baseline, members);
    entry.schemes.count(sign, entry.baseline, schemes);
  }

  /** Counts a pooled round's weights, or takes out those of an earlier revision. */
  void weigh(Views.Charted round, int sign) {
    for (int i = 0; i < round.weights().length; i++) {
      Tally tally = tallyOf(members, round.members().get(i));
      if (!round.weighting().isEmpty()) {
        tally.weigh(sign, round.weights()[i]);
      }
    }
  }

  void trim(int history) {
    while (entries.size() > history) {
      entries.remove(entries.keySet().iterator().next());
    }
  }

  Tally published() {
    return published;
  }

  Map<String, Tally> members() {
    return members;
  }

  Map<String, Tally> schemes() {
    return schemes;
  }

  List<Views.Settled> settled() {
    return entries.values().stream().map(Entry::shown).toList();
  }

  Map<String, Double> leadOverEqual() {
    return leadOverEqual;
  }

  long[] pitCounts() {
    return pitCounts.clone();
  }
}
