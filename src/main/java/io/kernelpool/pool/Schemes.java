package io.kernelpool.pool;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.setting.Checks;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.adjusted.Adjusted;
import io.kernelpool.pool.scheme.auto.Auto;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.online.OnlineWeights;
import io.kernelpool.pool.scheme.paper.DeepestMember;
import io.kernelpool.pool.scheme.paper.DynamicWeights;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.pool.scheme.paper.Guard;
import io.kernelpool.pool.scheme.paper.QuantileCombination;
import io.kernelpool.pool.scheme.paper.StaticWeights;
import io.kernelpool.pool.scheme.rescaled.Rescaled;
import io.kernelpool.pool.scheme.rescaled.SkillQuantiles;
import io.kernelpool.pool.scheme.skill.PullWeights;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The one place where schemes are registered, and the settings that choose among them. */
public final class Schemes {
  /** What {@code auto} stores goes by position, so a new scheme comes last. */
  private static final List<Scheme> UNBLENDED =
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
          new PullWeights());

  private static final List<Scheme> ALL = new CopyOnWriteArrayList<>(UNBLENDED);

  static {
    ALL.add(new Auto(UNBLENDED));
  }

  public static final Setting.Catalogue KEYS = new Setting.Catalogue();

  public static final Setting<List<String>> SCHEMES =
      KEYS.declare(
              "schemes",
              "LIST",
              "From " + String.join(", ", names()) + "; or all.",
              text -> text.items().stream().map(SettingText::keyword).toList())
          .checkedBy(Schemes::known)
          .byDefault("equal,static,dynamic");
  public static final Setting<Optional<String>> PUBLISH =
      KEYS.declare(
              "publish",
              "SCHEME",
              "The scheme whose forecast is published.",
              text -> Optional.of(text.keyword()))
          .checkedBy((key, name) -> name.map(given -> Checks.oneOf(key, given, names())))
          .byDefault(Optional.empty(), "dynamic, or else the last scheme");

  private Schemes() {}

  /** Every scheme's name, in the order that results list them. */
  public static List<String> names() {
    return Lists.map(Lists.filter(ALL, Scheme::isOffered), Scheme::name);
  }

  /** The scheme that some settings ask to have published. */
  public static String published(PoolSettings settings) {
    List<String> listed = settings.get(SCHEMES);
    return settings
        .get(PUBLISH)
        .orElse(
            listed.contains(DynamicWeights.NAME)
                ? DynamicWeights.NAME
                : listed.get(listed.size() - 1));
  }

  /** The schemes that some settings list, and the one that they publish. */
  public static List<String> scored(PoolSettings settings) {
    String published = published(settings);
    return Lists.filter(
        names(), name -> name.equals(published) || settings.get(SCHEMES).contains(name));
  }

  private static List<String> known(String key, List<String> given) {
    if (given.isEmpty()) {
      throw Reason.INVALID.because(key, "must not be empty");
    }
    List<String> listed = given.equals(List.of("all")) ? names() : Checks.distinct(key, given);
    listed.forEach(name -> Checks.oneOf(key, name, names()));
    return listed;
  }

  static List<Scheme> all() {
    return ALL;
  }

  /** Adds a user's scheme. */
  public static synchronized void register(Scheme scheme) {
    if (ALL.stream().anyMatch(each -> each.name().equals(scheme.name()))) {
      throw Reason.INVALID.because("name", "there already is a scheme named " + scheme.name());
    }
    ALL.add(scheme);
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
    return Bounded.learn(lesson, before, known -> teach(lesson, known));
  }

  private static Learned teach(Lesson lesson, Learned before) {
    Learned learned = before;
    for (Scheme scheme : ALL) {
      if (lesson.round().weights().containsKey(scheme.name())) {
        learned = scheme.learn(lesson, learned);
      }
    }
    return learned;
  }
}
