package io.kernelpool.engine.cost;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.pool.round.PoolSettings;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The room that a round's results have on their topics. It is judged from the round's forecasts, so
 * that the one that would not fit can be refused before it changes anything.
 *
 * @param json whether results are written as JSON, and not Avro
 */
public record ResultRoom(RecordCap cap, boolean json) {
  /** The fields that don't grow with a round, its address among them. */
  private static final int FIXED_BYTES = 10_000;

  /** Of a member's sketch, at most. */
  private static final int SKETCH_NUMBERS = 32;

  /**
   * Besides the weights, a member's name may be in the members, the missing, a share and a note.
   */
  private static final int OTHER_MENTIONS = 4;

  public void require(
      PoolSettings settings, int schemes, List<String> members, List<Distribution> round) {
    long n = members.size();
    long bytes =
        FIXED_BYTES
            + (schemes + OTHER_MENTIONS) * entries(members)
            + numbers(n * (n + SKETCH_NUMBERS));
    bytes +=
        switch (round.get(0).shape().kind()) {
          case SCALAR -> scalars(settings, round);
          case VECTOR -> vectors(settings, round);
          case LABEL -> labels(round, cap.room() - bytes);
        };
    if (bytes > cap.room()) {
      throw cap.refusal("distribution", "could take the round's results to", bytes);
    }
  }

  /**
   * Three numbers a component. Normals and samples stay exact, so a high resolution costs nothing.
   */
  private long scalars(PoolSettings settings, List<Distribution> round) {
    long components = 0;
    for (Distribution forecast : round) {
      boolean exact =
          forecast instanceof Normal || forecast instanceof Sample || forecast instanceof Mixture;
      components +=
          exact && settings.get(BOUNDS).isAll()
              ? forecast.numbers() + settings.get(DRESS)
              : settings.get(RESOLUTION);
    }
    return numbers(
        3 * Math.min(components, settings.get(RESOLUTION)) + 4L * settings.get(LEVELS).size());
  }

  /** The draws that are published, their weights, and a mean and sd. */
  private long vectors(PoolSettings settings, List<Distribution> round) {
    long draws = 0;
    for (Distribution forecast : round) {
      int size = ((VectorSample) forecast).size();
      draws += size == 1 ? Math.max(1, settings.get(DRESS)) : size;
    }
    return numbers(
        (Math.min(draws, settings.get(RESOLUTION)) + 2) * (round.get(0).shape().dimension() + 2));
  }

  /** Members mostly share their labels, but finding that out is worth it only near the cap. */
  private long labels(List<Distribution> round, long room) {
    long apart = round.stream().mapToLong(each -> entries(((Categorical) each).labels())).sum();
    if (apart <= room) {
      return apart;
    }
    Set<String> shared = new HashSet<>();
    round.forEach(each -> shared.addAll(((Categorical) each).labels()));
    return entries(shared);
  }

  private long numbers(long count) {
    return count * (json ? 25 : 9);
  }

  /** Names, each with a number. JSON may escape any unusual character. */
  private long entries(Collection<String> names) {
    long bytes = numbers(names.size());
    for (String name : names) {
      bytes += 3;
      for (int i = 0; i < name.length(); i++) {
        char letter = name.charAt(i);
        boolean plain = letter >= ' ' && letter < 128 && letter != '"' && letter != '\\';
        bytes += plain ? 1 : json ? 6 : 3;
      }
    }
    return bytes;
  }
}
