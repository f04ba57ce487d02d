package io.kernelpool.pool;

import java.util.List;

/** The one place where schemes are registered. */
public final class Schemes {
  public static final String EQUAL = "equal";
  public static final String STATIC = "static";
  public static final String DYNAMIC = "dynamic";
  static final String ONLINE = "online";

  static final Scheme.Blend AUTO =
      new Scheme.Blend(
          "auto",
          List.of(EQUAL, STATIC, DYNAMIC, ONLINE, "rescaled", "adjusted"),
          List.of(EQUAL, "rescaled"),
          0.998);

  static final List<Scheme> ALL =
      List.of(
          new EqualWeights(),
          new StaticWeights(),
          new DynamicWeights(),
          new DeepestMember(),
          new QuantileCombination(),
          new OnlineWeights(),
          new Rescaled(),
          new Adjusted(),
          AUTO);

  private Schemes() {}

  /** Every scheme's name, in the order that results list them. */
  public static List<String> names() {
    return ALL.stream().map(Scheme::name).toList();
  }

  static Scheme named(String name) {
    return ALL.stream().filter(scheme -> scheme.name().equals(name)).findFirst().orElseThrow();
  }
}
