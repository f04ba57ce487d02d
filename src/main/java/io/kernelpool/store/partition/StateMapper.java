package io.kernelpool.store.partition;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.bytes.StoreFailure;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.state.open.PendingPrices.Queued;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.state.settled.RememberedTarget;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.engine.state.settled.SettledTarget;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.ClockCodecs;
import io.kernelpool.store.codec.PriceCodecs;
import io.kernelpool.store.codec.Records;
import io.kernelpool.store.codec.RoundCodecs;
import io.kernelpool.store.codec.RowPages;
import io.kernelpool.store.codec.SeriesLabel;
import io.kernelpool.store.codec.TrackCodecs;
import io.kernelpool.store.v1.Version1;
import io.kernelpool.store.v1.Version1Layouts;
import io.kernelpool.store.v1.Version1Memories;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Maps a group's state to records, and back. The manual's page on the code draws them.
 *
 * <p>What changes with every round goes into one <em>head</em>: the clocks, and the open rounds,
 * waiting outcomes and tracks while they are few. Everything else is written once, under a key of
 * its own. A named group has a head for itself and one for each series; a lone series has both in
 * one. A named group's tags are the capitals of a lone series', so their names can't collide.
 */
final class StateMapper {
  static final char LONE_HEAD = 'h';
  static final char SERIES_HEAD = 'N';

  private static final int MOST_IN_HEAD = 8;
  private static final int MOST_HEAP_IN_HEAD = 96 << 10;

  private final ByteStore store;
  private final ByteStore feeds;
  private final Settings settings;

  /** A group as it was stored, and the events that an older format had noted but not applied. */
  record Loaded(GroupState state, List<Event> unapplied) {}

  StateMapper(ByteStore store, ByteStore feeds, Settings settings) {
    this.settings = settings;
    this.store = store;
    this.feeds = feeds;
  }

  /** The group's state, which is blank if it has none. */
  Loaded load(GroupId id, long now) {
    GroupState group = new GroupState(id);
    group.rounds().values().readFrom(rounds(id)::get);
    group.waiting().values().readFrom(waiting(id)::get);
    group.largeForecasts().readFrom(largeForecasts(id)::get);
    group.checkpoints().readFrom(checkpoints(id)::get);
    group.prices().latestTicks().readFrom(latestTicks(id)::get);
    group.prices().latestTicks().setInHead(true);
    group.prices().steps().readFrom(barSteps(id)::get);
    group.prices().steps().setInHead(true);
    group.loadSeriesWith(series -> loadSeries(id, series));
    byte[] head = store.get(headKey(id));
    List<Event> unapplied = List.of();
    if (head != null && !Version1.wrote(head)) {
      ByteReader in = Codec.open(head);
      if (id.isLoneSeries()) {
        readSeries(in, group.series(id.name()));
      }
      readGroup(in, group);
    } else {
      group.rounds().values().setInHead(head == null);
      group.waiting().values().setInHead(head == null);
      if (head != null) {
        rounds(id).forEach((key, round) -> group.rounds().restore(round));
        waiting(id).forEach((serial, outcome) -> group.waiting().restore(outcome));
      }
      if (id.isLoneSeries()) {
        unapplied = new Version1(store, id.name()).migrate(head, group, now);
      }
    }
    if (id.isLoneSeries()) {
      Version1Memories.complete(group, group.series(id.name()), settings.of(id.name()));
    }
    return new Loaded(group, unapplied);
  }

  private void loadSeries(GroupId id, SeriesState series) {
    String name = series.name();
    series.tracks().readFrom(tracks(name)::get);
    series.tracks().setInHead(true);
    series.revisable().readFrom(revisable(name)::get);
    series.settled().byTarget().readFrom(settled(name)::get);
    series.settled().inOrder().readFrom(settlementOrder(name)::get);
    series
        .windows()
        .readFrom(
            horizon -> {
              Track.Places places = series.track(horizon).places();
              return new RowPages(store, name, horizon).read(places.firstRow(), places.next());
            });
    series.feed().readFrom(any -> guarded(() -> readFeed(name)));
    if (!id.isLoneSeries()) {
      guarded(
          () -> {
            byte[] head = store.get(headKey(SERIES_HEAD, name));
            return head == null ? series : readSeries(Codec.open(head), series);
          });
    }
  }

  private static <T> @Nullable T guarded(Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException problem) {
      throw new StoreFailure(problem);
    }
  }

  private @Nullable Feed readFeed(String series) {
    byte[] stored = feeds.get(series.getBytes(UTF_8));
    return stored == null ? null : Version1Layouts.FEED.decode(stored);
  }

  /** Writes whatever has changed since the group was loaded or last saved. */
  void save(GroupState group) {
    GroupId id = group.id();
    if (group.hasChanged()) {
      for (SeriesState series : group.usedSeries()) {
        saveSeries(id, series);
      }
      byte[] head =
          Codec.versioned(
              out -> {
                if (id.isLoneSeries()) {
                  writeSeries(out, id, group.series(id.name()));
                }
                writeGroup(out, group);
              });
      store.put(headKey(id), group.counters().seriesCount() == 0 ? null : head);
    }
    largeForecasts(id).save(group.largeForecasts());
    checkpoints(id).archive(group.checkpoints());
    for (SeriesState series : group.usedSeries()) {
      revisable(series.name()).archive(series.revisable());
      settled(series.name()).archive(series.settled().byTarget());
      settlementOrder(series.name()).archive(series.settled().inOrder());
    }
    group.markSaved();
  }

  private void saveSeries(GroupId id, SeriesState series) {
    String name = series.name();
    series
        .windows()
        .takeChanges(
            (horizon, before, after) -> new RowPages(store, name, horizon).write(before, after));
    series
        .feed()
        .takeChanges(
            (any, before, after) ->
                feeds.put(
                    name.getBytes(UTF_8), after == null ? null : PriceCodecs.FEED.encode(after)));
    if (!id.isLoneSeries()) {
      byte[] head = Codec.versioned(out -> writeSeries(out, id, series));
      store.put(headKey(SERIES_HEAD, name), series.exists() ? head : null);
    }
  }

  private void writeGroup(ByteWriter out, GroupState group) {
    GroupState.Counters counters = group.counters();
    out.putLong(counters.nextSerial())
        .putLong(counters.forecastClock())
        .putInt(counters.seriesCount())
        .put(TrackCodecs.TIMELINE, group.sharedMemory());
    OpenRounds rounds = group.rounds();
    writeFew(out, rounds(group.id()), rounds.values(), rounds.size(), rounds::keys);
    WaitingOutcomes waiting = group.waiting();
    writeFew(out, waiting(group.id()), waiting.values(), waiting.size(), waiting::serials);
    PendingPrices prices = group.prices();
    writeFew(
        out, latestTicks(group.id()), prices.latestTicks(), prices.series().size(), prices::series);
    writeFew(out, barSteps(group.id()), prices.steps(), prices.queued(), prices::serials);
    ClockCodecs.write(out, group);
  }

  private void readGroup(ByteReader in, GroupState group) {
    group.restore(
        new GroupState.Counters(in.getLong(), in.getLong(), in.getInt()),
        in.get(TrackCodecs.TIMELINE));
    readFew(
        in, rounds(group.id()), group.rounds().values(), OpenRound::key, group.rounds()::restore);
    readFew(
        in,
        waiting(group.id()),
        group.waiting().values(),
        WaitingOutcome::serial,
        group.waiting()::restore);
    PendingPrices prices = group.prices();
    readFew(
        in,
        latestTicks(group.id()),
        prices.latestTicks(),
        latest -> latest.last().series(),
        prices::restore);
    readFew(in, barSteps(group.id()), prices.steps(), Queued::serial, prices::restore);
    ClockCodecs.read(in, group);
  }

  private void writeSeries(ByteWriter out, GroupId id, SeriesState series) {
    long leastRecent = series.lastEventAt();
    for (int horizon : series.horizons()) {
      leastRecent = Math.min(leastRecent, series.track(horizon).lastEventAt());
    }
    out.put(SeriesLabel.CODEC, new SeriesLabel(id.isLoneSeries() ? null : id.name(), leastRecent))
        .putNullable(RoundCodecs.RULE, series.rule())
        .putLong(series.forecastClock())
        .putLong(series.lastEventAt())
        .putList(Codec.TEXT, series.retired())
        .put(RoundCodecs.OUTLINE, series.settled().outline());
    Set<Integer> horizons = series.horizons();
    writeFew(out, tracks(series.name()), series.tracks(), horizons.size(), () -> horizons);
  }

  private SeriesState readSeries(ByteReader in, SeriesState series) {
    in.get(SeriesLabel.CODEC);
    series.restore(
        in.getNullable(RoundCodecs.RULE), in.getLong(), in.getLong(), in.getList(Codec.TEXT));
    series.settled().restore(in.get(RoundCodecs.OUTLINE));
    readFew(in, tracks(series.name()), series.tracks(), Track::horizon, series::restore);
    return series;
  }

  /** Puts a map's values in the head if they are few and small, and else each in its own record. */
  private static <K, V> void writeFew(
      ByteWriter out,
      Records<K, V> records,
      LazyMap<K, V> map,
      int size,
      Supplier<Collection<K>> keys) {
    List<V> values = new ArrayList<>();
    long heap = 0;
    for (K key : size <= MOST_IN_HEAD ? keys.get() : List.<K>of()) {
      values.add(map.require(key));
      heap += map.sizeOf(values.get(values.size() - 1));
    }
    boolean inHead = size <= MOST_IN_HEAD && heap <= MOST_HEAP_IN_HEAD;
    boolean wasInHead = map.isInHead();
    map.takeChanges(
        (key, before, after) -> {
          if (!wasInHead && (after == null || !inHead)) {
            records.put(key, after);
          }
        });
    if (inHead != wasInHead) {
      keys.get().forEach(key -> records.put(key, inHead ? null : map.require(key)));
      map.setInHead(inHead);
    }
    out.putFlag(inHead).putList(records.values(), inHead ? values : List.of());
  }

  private static <K, V> void readFew(
      ByteReader in,
      Records<K, V> records,
      LazyMap<K, V> map,
      Function<V, K> keyOf,
      Consumer<V> index) {
    map.setInHead(in.getFlag());
    for (V value : in.getList(records.values())) {
      map.hold(keyOf.apply(value), value);
      index.accept(value);
    }
    if (!map.isInHead()) {
      records.forEach((key, value) -> index.accept(value));
    }
  }

  /** The key that version 1 had, so that a build which reads only that stops here. */
  static byte[] headKey(GroupId id) {
    return headKey(tag(id, LONE_HEAD), id.name());
  }

  private static byte[] headKey(char tag, String owner) {
    return ByteWriter.bytesOf(out -> out.putByte(tag).putText(owner).putInt(0));
  }

  static char tag(GroupId id, char lone) {
    return id.isLoneSeries() ? lone : Character.toUpperCase(lone);
  }

  private Records<OpenRound.Key, OpenRound> rounds(GroupId id) {
    Codec<OpenRound.Key> keys = RoundCodecs.roundKey(id);
    return new Records<>(store, tag(id, 'o'), id.name(), keys, Version1Layouts.openRound(keys));
  }

  private Records<Long, WaitingOutcome> waiting(GroupId id) {
    return new Records<>(store, tag(id, 'w'), id.name(), Codec.LONG, RoundCodecs.WAITING);
  }

  private Records<Long, Distribution> largeForecasts(GroupId id) {
    return new Records<>(store, tag(id, 'f'), id.name(), Codec.LONG, InputCodecs.DISTRIBUTION);
  }

  private Records<Long, Memories> checkpoints(GroupId id) {
    return new Records<>(store, tag(id, 'c'), id.name(), Codec.LONG, Memories.CODEC);
  }

  private Records<String, LatestTick> latestTicks(GroupId id) {
    return new Records<>(store, tag(id, 'i'), id.name(), Codec.TEXT, PriceCodecs.LATEST_TICK);
  }

  private Records<Long, Queued> barSteps(GroupId id) {
    return new Records<>(store, tag(id, 'b'), id.name(), Codec.LONG, PriceCodecs.QUEUED);
  }

  private Records<Integer, Track> tracks(String series) {
    return new Records<>(store, 'k', series, Codec.INT, TrackCodecs.TRACK);
  }

  private Records<Row.Key, RevisableRound> revisable(String series) {
    return new Records<>(store, 'v', series, TrackCodecs.ROW_KEY, Version1Layouts.REVISABLE);
  }

  private Records<String, SettledTarget> settled(String series) {
    return new Records<>(store, 's', series, Codec.TEXT, RoundCodecs.SETTLED_TARGET);
  }

  private Records<Long, RememberedTarget> settlementOrder(String series) {
    return new Records<>(store, 'q', series, Codec.LONG, RoundCodecs.REMEMBERED);
  }
}
