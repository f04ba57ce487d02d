package io.kernelpool.app.view;

import static java.util.Objects.requireNonNull;

import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.wire.Published;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One track's recent rounds, running totals and alerts. */
final class TrackBoard {
  private static final int ALERT_HISTORY = 50;
  private static final Comparator<Views.Charted> IN_TIME =
      Comparator.comparingLong(Views.Charted::issuedAt).thenComparing(Views.Charted::target);

  private final TrackId id;
  private final PoolSettings settings;
  private final Map<String, Views.Charted> roundByTarget = new HashMap<>();
  private final NavigableSet<Views.Charted> rounds = new TreeSet<>(IN_TIME);
  private final ScoreBook book = new ScoreBook();
  private final DisagreementWindow window;
  private final Map<Condition, Published.AlertRecord> raised = new LinkedHashMap<>();
  private final Deque<Published.AlertRecord> alerts = new ArrayDeque<>();
  private Published.@Nullable PooledRecord latest;

  /** Worked out when asked for, and dropped at the next change. */
  private Views.@Nullable Disagreement disagreement;

  private record Condition(String kind, String subjectType, String subject) {}

  TrackBoard(TrackId id, PoolSettings settings) {
    this.settings = settings;
    this.id = id;
    this.window = new DisagreementWindow(settings.get(PoolSettings.WINDOW));
  }

  void add(Published result, int history) {
    if (result instanceof Published.PooledRecord pool) {
      add(pool);
    } else if (result instanceof Published.ScoresRecord settlement) {
      book.add(settlement);
    } else if (result instanceof Published.AlertRecord notice) {
      add(notice);
    }
    trim(history);
  }

  void trim(int history) {
    while (rounds.size() > history) {
      Views.Charted oldest = requireNonNull(rounds.pollFirst());
      roundByTarget.remove(oldest.target());
      window.keep(oldest);
    }
    book.trim(history);
  }

  private void add(Published.PooledRecord pool) {
    Views.Charted round = Outlines.round(pool, rounds.isEmpty() ? null : rounds.last());
    Views.Charted replaced = roundByTarget.put(round.target(), round);
    if (replaced != null) {
      rounds.remove(replaced);
      book.weigh(replaced, -1);
    }
    rounds.add(round);
    book.weigh(round, 1);
    if (rounds.last().target().equals(round.target())) {
      latest = pool;
    }
    disagreement = null;
  }

  private void add(Published.AlertRecord notice) {
    Condition condition = new Condition(notice.kind(), notice.subjectType(), notice.subject());
    if (notice.raises()) {
      raised.put(condition, notice);
    } else {
      raised.remove(condition);
    }
    alerts.addFirst(notice);
    if (alerts.size() > ALERT_HISTORY) {
      // Members' alerts are many, and must not push out the few that matter.
      alerts.removeLastOccurrence(
          alerts.stream()
              .skip(ALERT_HISTORY / 2)
              .filter(each -> !each.callsForAction())
              .reduce((newer, older) -> older)
              .orElse(alerts.getLast()));
    }
    disagreement = null;
  }

  TrackId id() {
    return id;
  }

  ScoreBook book() {
    return book;
  }

  Published.@Nullable PooledRecord latest() {
    return latest;
  }

  Views.@Nullable Charted newestRound() {
    return rounds.isEmpty() ? null : rounds.last();
  }

  Collection<Published.AlertRecord> raised() {
    return raised.values();
  }

  Collection<Published.AlertRecord> alerts() {
    return alerts;
  }

  /** Null until a round has been published. */
  Views.@Nullable Disagreement disagreement() {
    if (disagreement == null && latest != null) {
      boolean alerted =
          raised.keySet().stream()
              .anyMatch(each -> each.kind.equals(AlertKind.DISAGREEMENT.code()));
      disagreement = window.judge(latest, rounds, alerted);
    }
    return disagreement;
  }

  Views.Overview overview(Views.@Nullable Rejections rejections) {
    List<String> kinds = raised.keySet().stream().map(Condition::kind).distinct().toList();
    List<String> actionKinds =
        raised.values().stream()
            .filter(Published.AlertRecord::callsForAction)
            .map(Published.AlertRecord::kind)
            .toList();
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
    Tally published = book.published();
    Views.Disagreement now = disagreement();
    return new Views.Overview(
        id.series(),
        id.horizon(),
        published.rounds(),
        raised.size(),
        kinds,
        actionKinds,
        published.relativeScore(),
        published.coverage90(),
        now == null ? null : now.percentile(),
        newest,
        rejections);
  }

  Views.Detail detail(List<Views.Ahead> ahead, Views.@Nullable Rejections rejections) {
    return new Views.Detail(
        id.series(),
        id.horizon(),
        book.published().rounds(),
        book.published().relativeScore(),
        book.published().coverage90(),
        latest,
        List.copyOf(rounds),
        book.settled(),
        List.copyOf(book.leadOverEqual().keySet()),
        List.copyOf(book.leadOverEqual().values()),
        book.pitCounts(),
        disagreement(),
        ahead,
        DeskViews.risks(rounds, book.settled()),
        DeskViews.announcements(id.series(), PriceSettings.of(settings), rounds),
        List.copyOf(raised.values()),
        List.copyOf(alerts),
        rejections);
  }
}
