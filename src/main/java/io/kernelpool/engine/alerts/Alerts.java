package io.kernelpool.engine.alerts;

import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Assessment;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.AlertState;
import io.kernelpool.engine.state.Roster;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Departure;
import io.kernelpool.pool.monitor.Detector;
import io.kernelpool.pool.monitor.Leaks;
import io.kernelpool.pool.monitor.NeweyWest;
import io.kernelpool.pool.monitor.Rivalry;
import io.kernelpool.pool.monitor.Sequence;
import io.kernelpool.pool.monitor.Surprise;
import io.kernelpool.pool.window.PastRound;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Raises and clears the alerts that outcomes decide, each once. */
public record Alerts(
    Series series,
    Tracks tracks,
    RivalAlerts rivals,
    LeakAlerts leaks,
    RiskAlerts risks,
    DisagreementAlerts disagreement) {
  /** A member that has been gone this many rounds has left, and is no longer watched. */
  private static final int ROUNDS_UNTIL_GONE = 1000;

  /** Keeps the state of a panel that is always changing within one Kafka record. */
  private static final int MOST_WATCHED = 2 * Limits.MEMBERS;

  /** Feeds a round that has just entered the window to its track's detectors. */
  public void judgeSettlement(Assessment result) {
    int horizon = result.round().horizon();
    String scheme = series.combiner().wanted();
    AlertState known =
        requireNonNullElse(series.state().track(horizon).alerts(), AlertState.empty(scheme));
    Occasion now = new Occasion(result.round(), result.outcome().observedAt());
    Detector ofScheme = known.ofScheme();
    if (!known.scheme().equals(scheme)) {
      stopWatching(now, Alert.Subject.scheme(known.scheme()), new AlertState.Member(ofScheme, 0));
      ofScheme = Detector.NEW;
    }
    ofScheme =
        observe(now, result, Alert.Subject.scheme(scheme), ofScheme, result.publishedSurprise());
    Rivalry rivalry = rivals.judge(result, known);

    List<String> present = result.pool().combination().members();
    SortedMap<String, AlertState.Member> members = new TreeMap<>(known.members());
    series.listedMembers().forEach(name -> members.putIfAbsent(name, AlertState.Member.NEW));
    present.forEach(name -> members.putIfAbsent(name, AlertState.Member.NEW));
    members.replaceAll(
        (name, member) -> {
          Alert.Subject subject = Alert.Subject.member(name);
          int at = Collections.binarySearch(present, name);
          int missed = at < 0 ? member.missed() + 1 : 0;
          if (isSilent(missed) != isSilent(member.missed())) {
            Alert.Silence evidence = new Alert.Silence(Math.max(missed, member.missed()));
            emit(
                now,
                AlertKind.MEMBER_SILENT,
                at < 0,
                subject,
                AlertWording.silence(at < 0, name, evidence),
                evidence);
          }
          return new AlertState.Member(
              observe(
                  now,
                  result,
                  subject,
                  member.detector(),
                  at < 0 ? null : result.memberSurprises().get(at)),
              missed);
        });
    dropThoseWhoLeft(now, members);
    putState(
        horizon,
        new AlertState(
            scheme,
            ofScheme,
            rivalry,
            members,
            leaks.judge(result, known.leaks()),
            risks.judge(result, known)));
  }

  /** Ends every alert of a track whose history is about to be dropped. */
  public void clearAll(int horizon) {
    Occasion now = new Occasion(series.roundId(horizon, ""), series.state().forecastClock());
    AlertState known = series.state().track(horizon).alerts();
    if (known != null) {
      stopWatching(
          now, Alert.Subject.scheme(known.scheme()), new AlertState.Member(known.ofScheme(), 0));
      known
          .members()
          .forEach((name, member) -> stopWatching(now, Alert.Subject.member(name), member));
      rivals.stopWatching(now.round, now.time, known);
      risks.stopWatching(now.round, now.time, known);
      known
          .leaks()
          .raised()
          .forEach(name -> leaks.stopWatching(now.round, now.time, known.leaks(), name));
      putState(horizon, null);
    }
    disagreement.clear(now.round, now.time);
  }

  /** Ends the alerts of a member that is forgotten. */
  public void stopWatching(int horizon, String member) {
    AlertState known = series.state().track(horizon).alerts();
    if (known != null && known.members().containsKey(member)) {
      SortedMap<String, AlertState.Member> others = new TreeMap<>(known.members());
      Occasion now = new Occasion(series.roundId(horizon, ""), series.state().forecastClock());
      stopWatching(now, Alert.Subject.member(member), requireNonNull(others.remove(member)));
      Leaks rest = leaks.stopWatching(now.round, now.time, known.leaks(), member);
      putState(
          horizon,
          new AlertState(
              known.scheme(), known.ofScheme(), known.rivalry(), others, rest, known.risk()));
    }
  }

  private void putState(int horizon, @Nullable AlertState known) {
    series.state().put(series.state().track(horizon).withAlerts(known));
  }

  private record Occasion(RoundId round, long time) {}

  private static boolean isSilent(int missed) {
    return missed >= Roster.MEMORY;
  }

  private Detector observe(
      Occasion now,
      Assessment result,
      Alert.Subject subject,
      Detector detector,
      @Nullable Surprise surprise) {
    if (surprise == null) {
      return detector;
    }
    double threshold = Budget.roundsBetween(series, subject);
    if (Double.isInfinite(threshold)) {
      stopWatching(now, subject, new AlertState.Member(detector, 0));
      return Detector.NEW;
    }
    Detector.Step step = detector.observe(surprise, result.pool().issuedAt(), now.time, threshold);
    for (Departure departure : step.cleared()) {
      emit(
          now,
          departure.kind(),
          false,
          subject,
          AlertWording.recovery(subject, departure),
          calibration(now.round.horizon(), subject));
    }
    for (Departure departure : step.raised()) {
      Alert.Calibration evidence = calibration(now.round.horizon(), subject);
      emit(
          now,
          departure.kind(),
          true,
          subject,
          AlertWording.departure(subject, departure, result.outcome().value().shape(), evidence),
          evidence);
    }
    return step.next();
  }

  private void dropThoseWhoLeft(Occasion now, SortedMap<String, AlertState.Member> members) {
    while (true) {
      String longest = null;
      int most = members.size() > MOST_WATCHED ? 0 : ROUNDS_UNTIL_GONE;
      for (Map.Entry<String, AlertState.Member> each : members.entrySet()) {
        if (each.getValue().missed() > most && !series.listedMembers().contains(each.getKey())) {
          longest = each.getKey();
          most = each.getValue().missed();
        }
      }
      if (longest == null) {
        return;
      }
      stopWatching(now, Alert.Subject.member(longest), requireNonNull(members.remove(longest)));
    }
  }

  private void stopWatching(Occasion now, Alert.Subject subject, AlertState.Member state) {
    List<AlertKind> raised = new ArrayList<>(state.detector().raisedKinds());
    if (isSilent(state.missed())) {
      raised.add(AlertKind.MEMBER_SILENT);
    }
    raised.forEach(
        kind ->
            emit(
                now,
                kind,
                false,
                subject,
                AlertWording.unwatched(subject),
                new Alert.Silence(state.missed())));
  }

  private Alert.Calibration calibration(int horizon, Alert.Subject subject) {
    List<Scores.Score> record = new ArrayList<>();
    for (Row row : tracks.rows(horizon).newest(series.settings().get(WINDOW))) {
      PastRound round = row.knownAt(Long.MAX_VALUE);
      int at = Collections.binarySearch(round.members(), subject.name());
      if (!subject.isMember()) {
        record.add(row.published());
      } else if (at >= 0) {
        record.add(new Scores.Score(round.scores()[at], round.geometry().entropy(at), null));
      }
    }
    OptionalDouble test =
        NeweyWest.tStatistic(
            Sequence.of(Lists.toDoubles(record, each -> each.score() - each.entropy())));
    OptionalDouble apart =
        record.stream()
            .map(Scores.Score::disagreement)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .average();
    return new Alert.Calibration(
        record.size(),
        record.stream().mapToDouble(Scores.Score::score).average().orElseThrow(),
        record.stream().mapToDouble(Scores.Score::entropy).average().orElseThrow(),
        test.isPresent() ? test.getAsDouble() : null,
        apart.isPresent() ? apart.getAsDouble() : null);
  }

  private void emit(
      Occasion now,
      AlertKind kind,
      boolean raised,
      Alert.Subject subject,
      String message,
      Alert.Evidence evidence) {
    series.emit(new Alert(now.round, now.time, kind, raised, subject, message, evidence));
  }
}
