package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingHistogram;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.pool.scheme.group.GroupClock;

/**
 * What {@link Calibration} knows of a group. Every figure is free of its track's units.
 *
 * @param centre how far to trust each hint about the centre
 * @param width how the log of the errors' size follows each hint about it
 * @param shape of the errors over their predicted size
 * @param surprise the latest errors, over their tracks' usual ones
 * @param blind the errors of tracks' first rounds, over what their members suggested
 */
public record GroupErrors(
    GroupClock clock,
    Ridge centre,
    Ridge width,
    FadingHistogram shape,
    FadingMean surprise,
    FadingMean blind) {

  public static final GroupErrors NONE =
      new GroupErrors(
          GroupClock.START,
          Ridge.empty(Calibration.CENTRE_HINTS),
          Ridge.empty(Calibration.WIDTH_HINTS),
          PlacedError.BINS.empty(),
          FadingMean.NONE,
          FadingMean.NONE);

  public static final Codec<GroupErrors> CODEC =
      new Codec<>(
          (out, group) ->
              out.put(GroupClock.CODEC, group.clock)
                  .put(Ridge.CODEC, group.centre)
                  .put(Ridge.CODEC, group.width)
                  .put(PlacedError.BINS.codec(), group.shape)
                  .put(FadingMean.CODEC, group.surprise)
                  .put(FadingMean.CODEC, group.blind),
          in ->
              new GroupErrors(
                  in.get(GroupClock.CODEC),
                  in.get(Ridge.CODEC).widened(Calibration.CENTRE_HINTS),
                  in.get(Ridge.CODEC),
                  in.get(PlacedError.BINS.codec()),
                  in.get(FadingMean.CODEC),
                  in.get(FadingMean.CODEC)));
}
