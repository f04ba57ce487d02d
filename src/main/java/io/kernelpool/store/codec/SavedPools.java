package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.bytes.StoreFailure;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.window.PastRound;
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
                  .putList(InputCodecs.DISTRIBUTION, round.forecasts)
                  .put(RoundCodecs.COMBINATION, round.combination),
          in ->
              new Open(
                  in.getLong(),
                  in.getList(InputCodecs.DISTRIBUTION),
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
