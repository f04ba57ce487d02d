package io.kernelpool.app.view;

import static java.util.Objects.requireNonNull;

import io.kernelpool.app.totals.OverallTally;
import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.DisagreementLevels;
import io.kernelpool.wire.Published;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every track's view, within a fixed budget of remembered rounds. Thread-safe. */
public final class Board {
  private static final int LONGEST_HISTORY = 1000;
  private static final int SHORTEST_HISTORY = 12;
  private static final int RECENT_ALERTS = 200;
  private static final int MOST_ACTIONS = 50;
  private static final int MOST_HORIZONS_AHEAD = 32;
  private static final double UNUSUAL_PERCENTILE = 90;
  private static final Comparator<Published.AlertRecord> NEWEST_FIRST =
      Comparator.comparing(Published.AlertRecord::at).reversed();
  private static final Comparator<Published.AlertRecord> DISAGREEMENT_LAST =
      Comparator.comparing(alert -> alert.kind().equals(AlertKind.DISAGREEMENT.code()));
  private static final Comparator<Views.Overview> TROUBLED_FIRST =
      Comparator.comparingInt(
              (Views.Overview track) ->
                  track.actionKinds().size() + (track.rejections() == null ? 0 : 1))
          .thenComparingInt(Views.Overview::raised)
          .reversed();
  private static final Comparator<Views.Disagreement> MOST_UNUSUAL_FIRST =
      Comparator.comparing(Views.Disagreement::raised)
          .thenComparingDouble(Board::trustedPercentile)
          .thenComparingDouble(Board::timesTheMedian)
          .reversed();

  private final int roundBudget;
  private final Settings settings;
  private final NavigableMap<TrackId, TrackBoard> tracks = new TreeMap<>();
  private final Map<TrackId, Long> changedAt = new HashMap<>();
  private final NavigableMap<Long, TrackId> changes = new TreeMap<>();
  private final RejectionBook rejections = new RejectionBook();
  private int history = LONGEST_HISTORY;
  private long version;
  private long added;
  private @Nullable MemberTable members;

  /** Tracks that changed, and the version to ask from next. */
  public record Changes(long version, List<Views.Overview> tracks) {}

  /** The more tracks there are, the fewer rounds each keeps. */
  public Board(int roundBudget, Settings settings) {
    this.roundBudget = roundBudget;
    this.settings = settings;
  }

  /** Takes results in the order in which they were made. */
  public synchronized void add(Published result) {
    add(result, ++added);
  }

  /** Takes a result that was written at some time. */
  public synchronized void add(Published result, long time) {
    if (result instanceof Published.RejectedRecord rejection) {
      if (!rejection.series().isEmpty()) {
        add(rejection, time);
      }
      return;
    }
    if (result instanceof Published.PooledRecord) {
      rejections.published(result.series(), time);
    }
    TrackId id = new TrackId(result.series(), result.horizon());
    members = null;
    tracks
        .computeIfAbsent(id, key -> new TrackBoard(key, settings.of(key.series())))
        .add(result, history);
    if ((long) history * tracks.size() > roundBudget && history > SHORTEST_HISTORY) {
      history = Math.max(SHORTEST_HISTORY, history * 3 / 4);
      tracks.values().forEach(track -> track.trim(history));
    }
    changed(id);
  }

  private void add(Published.RejectedRecord rejection, long time) {
    String series = rejection.series();
    rejections.rejected(rejection, time);
    if (rejections.of(series) != null) {
      tracks
          .subMap(
              new TrackId(series, Integer.MIN_VALUE),
              true,
              new TrackId(series, Integer.MAX_VALUE),
              true)
          .keySet()
          .forEach(this::changed);
    }
  }

  private Views.Overview overview(TrackBoard track) {
    return track.overview(rejections.of(track.id().series()));
  }

  private void changed(TrackId id) {
    Long before = changedAt.put(id, ++version);
    if (before != null) {
      changes.remove(before);
    }
    changes.put(version, id);
  }

  public synchronized Views.Soundness soundness() {
    OverallTally published = new OverallTally();
    Map<String, OverallTally> schemes = new TreeMap<>();
    for (TrackBoard track : tracks.values()) {
      Tally whole = track.book().published();
      published.add(whole, whole);
      track
          .book()
          .schemes()
          .forEach(
              (name, own) ->
                  schemes.computeIfAbsent(name, key -> new OverallTally()).add(own, whole));
    }
    List<Published.AlertRecord> raised = raised();
    List<Published.AlertRecord> actions =
        raised.stream().filter(Published.AlertRecord::callsForAction).toList();
    List<Views.Rejections> rejecting = rejections.all();
    Map<String, Integer> kinds = new TreeMap<>();
    actions.forEach(alert -> kinds.merge(alert.kind(), 1, Integer::sum));
    return new Views.Soundness(
        tracks.size(),
        published.rounds(),
        (int)
            actions.stream()
                .map(each -> new TrackId(each.series(), each.horizon()))
                .distinct()
                .count(),
        kinds,
        raised.size() - actions.size(),
        publishedSchemes(),
        published.relativeScore(),
        published.coverage90(),
        published.pitCounts(),
        schemes.entrySet().stream().map(each -> line(each.getKey(), each.getValue())).toList(),
        actions.stream().sorted(DISAGREEMENT_LAST).limit(MOST_ACTIONS).toList(),
        rejecting.size(),
        rejecting.subList(0, Math.min(MOST_ACTIONS, rejecting.size())));
  }

  /** The commonest first. */
  private List<String> publishedSchemes() {
    Map<String, Integer> counts = new TreeMap<>();
    tracks.values().stream()
        .map(TrackBoard::latest)
        .filter(Objects::nonNull)
        .forEach(latest -> counts.merge(latest.scheme(), 1, Integer::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Views.Scheme line(String scheme, OverallTally sum) {
    return new Views.Scheme(scheme, sum.tracks(), sum.tracksAhead(), sum.relativeScore());
  }

  /** The tracks whose series contains some text, in any case. */
  public synchronized Views.Tracks tracks(String search, int limit) {
    List<Views.Overview> found =
        matching(search).map(this::overview).sorted(TROUBLED_FIRST).toList();
    return new Views.Tracks(
        found.size(),
        (int)
            found.stream()
                .filter(track -> track.raised() > 0 || track.rejections() != null)
                .count(),
        (int) found.stream().filter(track -> !track.actionKinds().isEmpty()).count(),
        found.subList(0, Math.min(limit, found.size())));
  }

  private Stream<TrackBoard> matching(String search) {
    String wanted = search.toLowerCase(Locale.ROOT);
    return tracks.values().stream()
        .filter(track -> track.id().series().toLowerCase(Locale.ROOT).contains(wanted));
  }

  public synchronized Views.@Nullable Detail track(TrackId id) {
    TrackBoard track = tracks.get(id);
    return track == null ? null : track.detail(ahead(id.series()), rejections.of(id.series()));
  }

  /** The target of a track's newest round. */
  public synchronized @Nullable String newestTarget(TrackId id) {
    TrackBoard track = tracks.get(id);
    Published.PooledRecord latest = track == null ? null : track.latest();
    return latest == null ? null : latest.target();
  }

  private List<Views.Ahead> ahead(String series) {
    List<Views.Ahead> ahead = new ArrayList<>();
    for (TrackBoard track :
        tracks.subMap(new TrackId(series, 1), new TrackId(series, Integer.MAX_VALUE)).values()) {
      Views.Charted newest = track.newestRound();
      if (newest != null && newest.lastPrice() != null && ahead.size() < MOST_HORIZONS_AHEAD) {
        ahead.add(new Views.Ahead(track.id().horizon(), newest));
      }
    }
    return ahead;
  }

  public synchronized Views.Disagreements disagreements(String search, int limit) {
    List<Views.Disagreement> found =
        matching(search)
            .map(TrackBoard::disagreement)
            .filter(Objects::nonNull)
            .sorted(MOST_UNUSUAL_FIRST)
            .toList();
    return new Views.Disagreements(
        found.size(),
        (int) found.stream().filter(Views.Disagreement::raised).count(),
        (int) found.stream().filter(each -> trustedPercentile(each) > UNUSUAL_PERCENTILE).count(),
        found.subList(0, Math.min(limit, found.size())));
  }

  /** Below all others where the window is too short to say what is usual. */
  private static double trustedPercentile(Views.Disagreement track) {
    Double percentile = track.percentile();
    return percentile == null || track.window() < DisagreementLevels.FEWEST_ROUNDS
        ? -1
        : percentile;
  }

  private static double timesTheMedian(Views.Disagreement track) {
    Double median = track.median();
    return median == null || track.disagreement() == 0 ? 0 : track.disagreement() / median;
  }

  public synchronized Views.Members members(int limit) {
    return memberTable().all(limit);
  }

  public synchronized Views.@Nullable MemberDetail member(String name) {
    return memberTable().detail(name);
  }

  private MemberTable memberTable() {
    if (members == null) {
      members = new MemberTable(tracks.values());
    }
    return members;
  }

  public synchronized Views.AlertList alerts() {
    return new Views.AlertList(
        raised(),
        tracks.values().stream()
            .flatMap(track -> track.alerts().stream())
            .sorted(NEWEST_FIRST)
            .limit(RECENT_ALERTS)
            .toList());
  }

  private List<Published.AlertRecord> raised() {
    return tracks.values().stream()
        .flatMap(track -> track.raised().stream())
        .sorted(NEWEST_FIRST)
        .toList();
  }

  /** Each track that changed after a version, once however often it did. */
  public synchronized Changes changesSince(long since) {
    return new Changes(
        version,
        changes.tailMap(since, false).values().stream()
            .map(id -> overview(requireNonNull(tracks.get(id))))
            .toList());
  }

  public synchronized long version() {
    return version;
  }
}
