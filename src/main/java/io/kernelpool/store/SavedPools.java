package io.kernelpool.store;

import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.bytes.Memories;
import io.kernelpool.bytes.StoreFailure;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Reason;
import io.kernelpool.event.TrackId;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.PastRound;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.SeriesState;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of the library's pools, as users keep it: the format version, this record, and a hash
 * of both.
 */
public record SavedPools(long clock, Memories shared, List<Track> tracks) {
  private static final Codec<Open> OPEN =
      new Codec<>(
          (out, round) ->
              out.putLong(round.issuedAt)
                  .putList(EventCodecs.DISTRIBUTION, round.forecasts)
                  .put(RoundCodecs.COMBINATION, round.combination),
          in ->
              new Open(
                  in.getLong(),
                  in.getList(EventCodecs.DISTRIBUTION),
                  in.get(RoundCodecs.COMBINATION)));

  private static final Codec<Track> TRACK =
      new Codec<>(
          (out, track) ->
              out.putText(track.id.series())
                  .putInt(track.id.horizon())
                  .putNullable(RoundCodecs.RULE, track.rule)
                  .putList(TrackCodecs.PAST_ROUND, track.rounds)
                  .put(Memories.CODEC, track.memories)
                  .putList(OPEN, track.open),
          in ->
              new Track(
                  new TrackId(in.getText(), in.getInt()),
                  in.getNullable(RoundCodecs.RULE),
                  Lists.map(in.getList(TrackCodecs.PAST_ROUND), PastRound::sharingNames),
                  in.get(Memories.CODEC),
                  in.getList(OPEN)));

  private static final Codec<SavedPools> CODEC =
      new Codec<>(
          (out, all) ->
              out.putLong(all.clock).put(Memories.CODEC, all.shared).putList(TRACK, all.tracks),
          in -> new SavedPools(in.getLong(), in.get(Memories.CODEC), in.getList(TRACK)));

  /**
   * One pool.
   *
   * @param rule null before its first round
   */
  public record Track(
      TrackId id,
      SeriesState.@Nullable Rule rule,
      List<PastRound> rounds,
      Memories memories,
      List<Open> open) {}

  /** A round that awaits its outcome. */
  public record Open(long issuedAt, List<Distribution> forecasts, CombinedRound combination) {}

  public byte[] toBytes() {
    return withHash(CODEC.encode(this));
  }

  private static byte[] withHash(byte[] body) {
    long hash = ByteWriter.hashOf(out -> out.putRaw(body));
    return ByteWriter.bytesOf(out -> out.putRaw(body).putFixed(hash));
  }

  /** Refuses bytes that are damaged, or that a newer release saved. */
  public static SavedPools fromBytes(byte[] bytes) {
    byte[] body = Arrays.copyOf(bytes, Math.max(0, bytes.length - Long.BYTES));
    if (!Arrays.equals(bytes, withHash(body))) {
      throw Reason.INVALID.because("state", "is damaged, or is not what save gave");
    }
    try {
      return CODEC.decode(body);
    } catch (StoreFailure newer) {
      throw Reason.INVALID.because("state", "was saved by a newer release");
    }
  }
}
