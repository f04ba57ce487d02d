package io.kernelpool.api;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A user's scheme, as the engine's own are. Its memory may be mutable, so only its bytes are kept.
 */
record CustomSchemeAdapter<M>(
    @Override String name, CustomScheme<M> scheme, MemoryFormat<Optional<byte[]>> format)
    implements Scheme.Weighting {
  private static final Codec<Optional<byte[]>> SAVED =
      new Codec<>(
          (out, saved) -> out.putBytes(saved.orElseThrow()), in -> Optional.of(in.getBytes()));

  CustomSchemeAdapter(String name, CustomScheme<M> scheme) {
    this(name, scheme, new MemoryFormat<>("custom:" + name, 1, SAVED, Optional.empty()));
  }

  private M recall(Learned learned) {
    Optional<byte[]> saved = learned.track().get(format);
    return saved.isEmpty() ? scheme.blank() : scheme.restore(saved.get().clone());
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    Map<String, Double> given =
        scheme.weights(
            recall(round.learned()),
            byMember(round.members(), i -> new Prediction(round.forecasts().get(i))));
    double[] weights = Lists.toDoubles(round.members(), member -> given.getOrDefault(member, 0.0));
    if (!(Vectors.min(weights) >= 0
        && Vectors.max(weights) > 0
        && Double.isFinite(Vectors.max(weights)))) {
      throw Reason.INVALID.because(
          name, "must give finite weights, none negative and some positive, not " + given);
    }
    return Vectors.normalised(weights);
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    Map<String, Double> scores = byMember(lesson.round().members(), i -> lesson.scores()[i]);
    return before.withTrack(
        format, Optional.of(scheme.save(scheme.learn(recall(before), scores)).clone()));
  }

  private static <T> Map<String, T> byMember(List<String> members, IntFunction<T> value) {
    Map<String, T> map = new LinkedHashMap<>();
    members.forEach(member -> map.put(member, value.apply(map.size())));
    return Collections.unmodifiableMap(map);
  }
}
