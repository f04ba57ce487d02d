package io.kernelpool.store.partition;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.ChunkedStore;
import io.kernelpool.store.codec.Records;
import io.kernelpool.store.codec.SeriesLabel;
import io.kernelpool.store.v1.Version1;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which group each stored series is in, as told by the stores' records. A series' state lies in its
 * group's partition, so under another group it would start afresh unless this were checked.
 */
public final class StoredGrouping {
  /** In the small store of feeds, where no series' name can be this: the settings' grouping. */
  private static final byte[] KEY = {(byte) 0xFF};

  private final Map<Integer, String> groupingByPartition = new HashMap<>();
  private final Set<String> withFeeds = new HashSet<>();
  private final Set<String> withJournals = new HashSet<>();
  private final Map<String, GroupId> withHeads = new HashMap<>();

  /** A series that the settings would move. */
  public record Move(String series, GroupId from, GroupId to) {}

  /** Whether a partition's store has these settings' grouping on record. */
  static boolean isRecorded(ByteStore feeds, Settings settings) {
    return groupingIn(feeds.get(KEY)).equals(settings.grouping());
  }

  static void record(ByteStore feeds, Settings settings) {
    feeds.put(KEY, settings.grouping().isEmpty() ? null : Codec.TEXT.encode(settings.grouping()));
  }

  private static String groupingIn(byte @Nullable [] value) {
    return value == null ? "" : Codec.TEXT.decode(value);
  }

  /** Takes the next change to the store of feeds. */
  public void feedChanged(int partition, byte[] key, byte @Nullable [] value) {
    if (Arrays.equals(key, KEY)) {
      groupingByPartition.put(partition, groupingIn(value));
    } else if (!ChunkedStore.isOwnKey(key)) {
      note(withFeeds, new String(key, UTF_8), value);
    }
  }

  /** Whether every partition last ran under this grouping, so that no series need be looked at. */
  public boolean isKnownToMatch(Settings settings, int partitions) {
    return IntStream.range(0, partitions)
        .allMatch(each -> groupingByPartition.getOrDefault(each, "").equals(settings.grouping()));
  }

  /** Takes the next change to the store of series. */
  public void seriesChanged(byte[] storedKey, byte @Nullable [] value) {
    byte[] chunked = value == null ? null : ChunkedStore.keyOfFirstChunk(storedKey);
    byte[] key = chunked == null ? storedKey : chunked;
    if (key[0] == Version1.JOURNAL) {
      note(withJournals, Records.ownerOf(key), value);
    } else if (key[0] == StateMapper.LONE_HEAD || key[0] == StateMapper.SERIES_HEAD) {
      String series = Records.ownerOf(key);
      boolean lone = key[0] == StateMapper.LONE_HEAD;
      if (value == null) {
        withHeads.computeIfPresent(
            series, (any, group) -> group.isLoneSeries() == lone ? null : group);
      } else if (lone) {
        withHeads.put(series, GroupId.of(series, null));
      } else if (!ChunkedStore.isSplit(value)) {
        withHeads.put(series, GroupId.of(series, Codec.open(value).get(SeriesLabel.CODEC).group()));
      }
    }
  }

  private static void note(Set<String> names, String series, byte @Nullable [] value) {
    if (value == null) {
      names.remove(series);
    } else {
      names.add(series);
    }
  }

  /** The series with state that these settings put in another group, by name. */
  public List<Move> moves(Settings settings) {
    SortedMap<String, GroupId> stored = new TreeMap<>(withHeads);
    // Only format version 1, which had no groups, kept either without a head.
    Stream.concat(withFeeds.stream(), withJournals.stream())
        .forEach(series -> stored.putIfAbsent(series, GroupId.of(series, null)));
    return stored.entrySet().stream()
        .map(each -> new Move(each.getKey(), each.getValue(), settings.groupOf(each.getKey())))
        .filter(move -> !move.from.equals(move.to))
        .toList();
  }
}
