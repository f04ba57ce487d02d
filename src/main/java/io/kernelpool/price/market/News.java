package io.kernelpool.price.market;

/** What the members that learn sizes are told, once the market's returns have been sifted. */
public sealed interface News {
  /** A return, with the season divided out and a wild one cut down. */
  record Return(double adjusted) implements News {}

  /** The size of returns has changed at a stroke. */
  record Shifted(Shift shift) implements News {}

  /**
   * The outcomes that were in doubt count. If not, neither do those of the rounds that are open.
   */
  record Decided(boolean real) implements News {}
}
