package io.kernelpool.view;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.TrackId;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Every track's view, within a fixed budget of remembered rounds. Thread-safe. */
public final class Board {
  private static final int LONGEST_HISTORY = 1000;
  private static final int SHORTEST_HISTORY = 12;
  private static final int RECENT_ALERTS = 200;
  private static final Comparator<Views.Overview> TROUBLED_FIRST =
      Comparator.comparingInt(Views.Overview::raised)
          .reversed()
          .thenComparing(Views.Overview::series)
          .thenComparingInt(Views.Overview::horizon);

  private final int roundBudget;
  private final Map<TrackId, TrackBoard> tracks = new HashMap<>();
  private final Map<TrackId, Long> changedAt = new HashMap<>();
  private final NavigableMap<Long, TrackId> changes = new TreeMap<>();
  private int history = LONGEST_HISTORY;
  private long version;

  /** Tracks that changed, and the version to ask from next. */
  public record Changes(long version, List<Views.Overview> tracks) {}

  /** The more tracks there are, the fewer rounds each keeps. */
  public Board(int roundBudget) {
    this.roundBudget = roundBudget;
  }

  public synchronized void add(Published result) {
    TrackId id = new TrackId(result.series(), result.horizon());
    tracks.computeIfAbsent(id, TrackBoard::new).add(result, history);
    if ((long) history * tracks.size() > roundBudget && history > SHORTEST_HISTORY) {
      history = Math.max(SHORTEST_HISTORY, history * 3 / 4);
      tracks.values().forEach(track -> track.trim(history));
    }
    Long before = changedAt.put(id, ++version);
    if (before != null) {
      changes.remove(before);
    }
    changes.put(version, id);
  }

  /** The tracks whose series contains some text, in any case. */
  public synchronized Views.Tracks tracks(String search, int limit) {
    String wanted = search.toLowerCase(Locale.ROOT);
    List<Views.Overview> found =
        tracks.entrySet().stream()
            .filter(track -> track.getKey().series().toLowerCase(Locale.ROOT).contains(wanted))
            .map(track -> track.getValue().overview())
            .sorted(TROUBLED_FIRST)
            .toList();
    int troubled = (int) found.stream().filter(track -> track.raised() > 0).count();
    return new Views.Tracks(
        found.size(), troubled, found.subList(0, Math.min(limit, found.size())));
  }

  public synchronized Views.@Nullable Detail track(TrackId id) {
    TrackBoard track = tracks.get(id);
    return track == null ? null : track.detail();
  }

  public synchronized Views.AlertList alerts() {
    Comparator<Published.Notice> newestFirst =
        Comparator.comparing((Published.Notice notice) -> Instant.parse(notice.at())).reversed();
    return new Views.AlertList(
        tracks.values().stream()
            .flatMap(track -> track.raised().stream())
            .sorted(newestFirst)
            .toList(),
        tracks.values().stream()
            .flatMap(track -> track.alerts().stream())
            .sorted(newestFirst)
            .limit(RECENT_ALERTS)
            .toList());
  }

  /** Each track that changed after a version, once however often it did. */
  public synchronized Changes changesSince(long since) {
    return new Changes(
        version,
        changes.tailMap(since, false).values().stream()
            .map(id -> requireNonNull(tracks.get(id)).overview())
            .toList());
  }

  public synchronized long version() {
    return version;
  }
}
