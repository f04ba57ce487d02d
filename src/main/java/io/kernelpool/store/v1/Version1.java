package io.kernelpool.store.v1;

import static io.kernelpool.store.v1.Version1Layouts.reading;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.state.AlertState;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.pool.monitor.Leaks;
import io.kernelpool.pool.monitor.Rivalry;
import io.kernelpool.pool.scheme.auto.InheritedShares;
import io.kernelpool.pool.scheme.online.OnlineWeights;
import io.kernelpool.pool.scheme.online.Regrets;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.price.risk.RiskWatch;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.Records;
import io.kernelpool.store.codec.RoundCodecs;
import io.kernelpool.store.codec.TrackCodecs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Migrates a series from format version 1, when it is first opened.
 *
 * <p>Its open rounds, waiting outcomes, forecasts, revisable rounds and settled targets are read
 * where they lie. What moves is its head, its tracks with their rosters and alerts' state, its
 * rows, and its journal of events that were not yet applied.
 */
public record Version1(ByteStore store, String series) {
  public static final char JOURNAL = 'j';

  /** A row, and the schemes' memories once they had learned from it. */
  private record OldRow(Row row, Memories memories, long learnedThrough) {}

  /** Whether a stored head is of this version. */
  public static boolean wrote(byte[] head) {
    return head[0] == 1;
  }

  /** Fills in a blank group, deletes what has moved, and returns the journalled events. */
  public List<Event> migrate(byte @Nullable [] head, GroupState group, long now) {
    if (head != null) {
      readHead(Codec.open(head), group, now);
      SeriesState state = group.series(series);
      Map<Integer, Track> tracks =
          new TreeMap<>(take('t', Codec.INT, reading(Version1::readTrack)));
      take('m', Codec.INT, TrackCodecs.ROSTER)
          .forEach((horizon, roster) -> tracks.put(horizon, trackAt(tracks, horizon).with(roster)));
      take('a', Codec.INT, reading(Version1::readAlertState))
          .forEach(
              (horizon, alerts) ->
                  tracks.put(horizon, trackAt(tracks, horizon).withAlerts(alerts)));
      for (Track track : tracks.values()) {
        state.put(withRows(track, state, group).heardAt(now));
      }
      group.keepChanges();
    }
    Records<Integer, List<Event>> journal =
        new Records<>(store, JOURNAL, series, Codec.INT, reading(Version1::readJournal));
    List<Event> unapplied = journal.get(0);
    if (unapplied == null) {
      return List.of();
    }
    journal.put(0, null);
    return unapplied;
  }

  private static Track trackAt(Map<Integer, Track> tracks, int horizon) {
    return tracks.getOrDefault(horizon, Track.empty(horizon));
  }

  private <K, V> Map<K, V> take(char tag, Codec<K> keys, Codec<V> values) {
    Records<K, V> records = new Records<>(store, tag, series, keys, values);
    Map<K, V> found = new LinkedHashMap<>();
    records.forEach(found::put);
    found.keySet().forEach(key -> records.put(key, null));
    return found;
  }

  private void readHead(ByteReader in, GroupState group, long now) {
    Shape shape = in.getNullable(RoundCodecs.SHAPE);
    String signature = in.getText();
    long nextSerial = in.getLong();
    long clock = in.getLong();
    group.setCounters(new GroupState.Counters(nextSerial, clock, 1));
    SeriesState state = group.series(series);
    state.restore(
        shape == null ? null : new SeriesState.Rule(shape, signature), clock, now, List.of());
    state.settled().restore(in.get(RoundCodecs.OUTLINE));
  }

  private static Track readTrack(ByteReader in) {
    return Track.empty(in.getInt())
        .with(in.get(TrackCodecs.PLACES))
        .with(Track.Disagreement.of(in.getFlag(), in.getLong()));
  }

  private static AlertState readAlertState(ByteReader in) {
    return new AlertState(
        in.getText(),
        in.get(TrackCodecs.DETECTOR),
        Rivalry.NEW,
        new TreeMap<>(in.getMap(TrackCodecs.WATCHED_MEMBER)),
        Leaks.NONE,
        RiskWatch.NONE);
  }

  private Track withRows(Track track, SeriesState state, GroupState group) {
    Records<Row.Key, OldRow> stored =
        new Records<>(store, 'r', series, TrackCodecs.ROW_KEY, reading(Version1::readRow));
    List<Row> rows = new ArrayList<>();
    MemoryTimeline memory = MemoryTimeline.EMPTY;
    for (long place = track.places().firstRow(); place < track.places().next(); place++) {
      Row.Key key = new Row.Key(track.horizon(), place);
      OldRow old = stored.require(key);
      stored.put(key, null);
      rows.add(old.row);
      memory = memory.after(old.memories, old.learnedThrough, group);
    }
    if (!rows.isEmpty()) {
      state.windows().put(track.horizon(), RecentRows.of(track.places().firstRow(), rows));
    }
    return track.with(memory);
  }

  private static OldRow readRow(ByteReader in) {
    long issuedAt = in.getLong();
    long observedAt = in.getLong();
    PastRound round = in.get(TrackCodecs.PAST_ROUND).sharingNames();
    Row.Correction correction = in.getNullable(TrackCodecs.CORRECTION);
    Regrets ofMembers = in.get(Regrets.CODEC);
    InheritedShares ofSchemes = new InheritedShares(in.get(Regrets.CODEC), in.getLong());
    Memories memories = Memories.NONE;
    if (!ofMembers.byName().isEmpty()) {
      memories = memories.with(OnlineWeights.MEMORY, ofMembers);
    }
    if (!ofSchemes.regrets().byName().isEmpty()) {
      memories = memories.with(InheritedShares.MEMORY, ofSchemes);
    }
    long learnedThrough = in.getLong();
    Row row = new Row(issuedAt, observedAt, round, correction, in.get(TrackCodecs.SCORE));
    return new OldRow(row, memories, learnedThrough);
  }

  private static List<Event> readJournal(ByteReader journal) {
    List<Event> events = new ArrayList<>();
    for (ByteReader in = new ByteReader(journal.getBytes(), 1); in.hasMore(); ) {
      events.add((Event) in.get(InputCodecs.INPUT));
    }
    return events;
  }
}
