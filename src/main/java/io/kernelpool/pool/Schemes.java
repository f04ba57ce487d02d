package io.kernelpool.pool;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Reason;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The one place where schemes are registered. */
public final class Schemes {
  public static final String EQUAL = "equal";
  public static final String STATIC = "static";
  public static final String DYNAMIC = "dynamic";
  public static final String ONLINE = "online";
  public static final String SKILL = "skill";
  public static final String AUTO = "auto";

  private static final List<Scheme> ALL =
      new CopyOnWriteArrayList<>(
          List.of(
              new EqualWeights(),
              new StaticWeights(),
              new Guard(new DynamicWeights()),
              new DeepestMember(),
              new QuantileCombination(),
              new OnlineWeights(),
              new SkillWeights(),
              new SkillQuantiles(),
              new Rescaled(),
              new Adjusted(),
              new Auto()));

  private Schemes() {}

  /** Every scheme's name, in the order that results list them. */
  public static List<String> names() {
    return Lists.map(Lists.filter(ALL, Scheme::isOffered), Scheme::name);
  }

  /** Adds a user's scheme. */
  public static synchronized void register(Scheme scheme) {
    if (ALL.stream().anyMatch(each -> each.name().equals(scheme.name()))) {
      throw Reason.INVALID.because("name", "there already is a scheme named " + scheme.name());
    }
    ALL.add(scheme);
  }

  static List<Scheme> all() {
    return ALL;
  }

  static boolean isBlend(String name) {
    return ALL.stream()
        .anyMatch(scheme -> scheme instanceof Scheme.Blending && scheme.name().equals(name));
  }

  static Scheme named(String name) {
    for (Scheme scheme : ALL) {
      if (scheme.name().equals(name)) {
        return scheme;
      }
    }
    throw new IllegalArgumentException("No scheme is registered as " + name);
  }

  /** What the schemes that had a forecast for a round know after its outcome. */
  public static Learned learn(Lesson lesson, Learned before) {
    Learned learned = before;
    for (Scheme scheme : ALL) {
      if (lesson.round().weights().containsKey(scheme.name())) {
        learned = scheme.learn(lesson, learned);
      }
    }
    return learned;
  }
}
