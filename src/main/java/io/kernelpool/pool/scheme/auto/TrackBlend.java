package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.group.ScoreLevel;

/** How a blend's candidates have done on one track. */
public record TrackBlend(BlendRecord record, ScoreLevel level, long rounds) {
  public static final TrackBlend NONE = new TrackBlend(BlendRecord.NONE, ScoreLevel.NONE, 0);

  public static final Codec<TrackBlend> CODEC =
      new Codec<>(
          (out, track) ->
              out.put(BlendRecord.CODEC, track.record)
                  .put(ScoreLevel.CODEC, track.level)
                  .putLong(track.rounds),
          in -> new TrackBlend(in.get(BlendRecord.CODEC), in.get(ScoreLevel.CODEC), in.getLong()));

  public TrackBlend after(BlendRecord round, GroupClock clock, double[] memberScores) {
    return new TrackBlend(record.after(true, round), level.after(clock, memberScores), rounds + 1);
  }
}
