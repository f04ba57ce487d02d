package io.kernelpool.state;

import io.kernelpool.distribution.Distribution;

/**
 * All of a series' state. No value grows with the window, so none outgrows a Kafka record.
 *
 * @param head one entry, under key 0
 * @param distributions by serial number: those that are not {@link ForecastRef} inline
 * @param waiting by serial number
 * @param settlementOrder the remembered targets, as a ring in the order that they first settled
 * @param recentRows each track's rows in order, by horizon; only a cache
 */
public record Tables(
    Table<Integer, Head> head,
    Table<Integer, Track> tracks,
    Table<Integer, Roster> rosters,
    Table<Integer, Watch> watches,
    Table<OpenRound.Key, OpenRound> rounds,
    Table<Long, Distribution> distributions,
    Table<Long, Waiting> waiting,
    Table<Row.Key, Row> rows,
    Table<Row.Key, Revisable> revisable,
    Table<String, SettledTarget> settled,
    Table<Long, Remembered> settlementOrder,
    Slots<Integer, RecentRows> recentRows) {

  /** The tag of the table in which a series has an entry once its tables have been written. */
  public static final char HEAD = 'h';

  public static Tables in(Storage storage) {
    return new Tables(
        storage.table(HEAD, Codec.INT, RoundCodecs.HEAD),
        storage.table('t', Codec.INT, TrackCodecs.TRACK),
        storage.table('m', Codec.INT, RoundCodecs.ROSTER),
        storage.table('a', Codec.INT, TrackCodecs.WATCH),
        storage.table('o', RoundCodecs.ROUND_KEY, RoundCodecs.OPEN_ROUND),
        storage.table('f', Codec.LONG, EventCodecs.DISTRIBUTION),
        storage.table('w', Codec.LONG, RoundCodecs.WAITING),
        storage.archive('r', TrackCodecs.ROW_KEY, TrackCodecs.ROW),
        storage.archive('v', TrackCodecs.ROW_KEY, RoundCodecs.REVISABLE),
        storage.archive('s', Codec.TEXT, RoundCodecs.SETTLED_TARGET),
        storage.archive('q', Codec.LONG, RoundCodecs.REMEMBERED),
        storage.cache('R', RecentRows::heapBytes));
  }
}
