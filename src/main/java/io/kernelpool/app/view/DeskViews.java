package io.kernelpool.app.view;

import io.kernelpool.core.text.Times;
import io.kernelpool.price.calendar.Announcements.Announcement;
import io.kernelpool.price.calendar.BarCalendar;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.risk.RecentBreaches;
import io.kernelpool.price.risk.RiskBacktest;
import io.kernelpool.price.risk.TailRisk;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The parts of a track's page that a desk reads: the tests of its risk, and its calendar. */
final class DeskViews {
  private static final int MOST_PAST = 100;
  private static final int MOST_COMING = 10;

  private DeskViews() {}

  /** One for each confidence of the newest round, over the rounds that have settled. */
  static List<Views.Risk> risks(NavigableSet<Views.Charted> rounds, List<Views.Settled> settled) {
    List<TailRisk> newest = rounds.isEmpty() ? List.of() : rounds.last().risk();
    if (newest.isEmpty()) {
      return List.of();
    }
    Map<String, Views.Charted> byTarget = new HashMap<>();
    rounds.forEach(round -> byTarget.put(round.target(), round));
    return newest.stream()
        .flatMap(tail -> risk(tail.confidence(), byTarget, settled).stream())
        .toList();
  }

  private static Optional<Views.Risk> risk(
      double confidence, Map<String, Views.Charted> byTarget, List<Views.Settled> settled) {
    RiskBacktest test = new RiskBacktest(confidence);
    NavigableMap<Integer, Views.Breach> breaches = new TreeMap<>();
    int rounds = 0;
    for (Views.Settled each : settled) {
      Views.Charted round = byTarget.get(each.target());
      for (TailRisk tail : round == null ? List.<TailRisk>of() : round.risk()) {
        if (tail.confidence() == confidence) {
          double outcome = each.value().asDouble();
          // The page takes its p-values from a summary alone, so no times are needed.
          test.add(tail, outcome, 0, 0);
          rounds++;
          if (outcome < tail.lowerQuantile()) {
            breaches.put(
                rounds,
                new Views.Breach(
                    each.target(), outcome, tail.lowerQuantile(), tail.lowerShortfall()));
          } else if (outcome > tail.upperQuantile()) {
            breaches.put(
                rounds,
                new Views.Breach(
                    each.target(), outcome, tail.upperQuantile(), tail.upperShortfall()));
          }
        }
      }
    }
    if (rounds == 0) {
      return Optional.empty();
    }
    RiskBacktest.Summary tests = test.summary();
    return Optional.of(
        new Views.Risk(
            confidence,
            rounds,
            tests.lowerBreaches(),
            tests.upperBreaches(),
            tests.lowerLight(),
            tests.upperLight(),
            tests.lowerShortfallTest(),
            tests.upperShortfallTest(),
            List.copyOf(
                breaches.tailMap(rounds - RecentBreaches.ROUNDS, false).descendingMap().values())));
  }

  /** Those during the charted rounds, and the next few. */
  static List<Views.Announced> announcements(
      String series, PriceSettings settings, NavigableSet<Views.Charted> rounds) {
    BarCalendar bars = settings.calendar();
    if (bars == null || rounds.isEmpty() || rounds.last().lastPrice() == null) {
      return List.of();
    }
    long now = rounds.last().issuedAt();
    List<Announcement> past =
        settings.announcements().between(series, rounds.first().issuedAt(), now);
    return Stream.concat(
            past.stream().skip(Math.max(0, past.size() - MOST_PAST)),
            settings.announcements().between(series, now, Long.MAX_VALUE).stream()
                .limit(MOST_COMING))
        .map(
            each ->
                new Views.Announced(
                    each.name(),
                    Instant.ofEpochMilli(each.at()).toString(),
                    Times.target(Instant.ofEpochMilli(bars.barFrom(each.at()).start())),
                    each.at() >= now))
        .toList();
  }
}
