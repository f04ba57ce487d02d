package io.kernelpool.price.market;

/** What the members that learn sizes are told, once the market's returns have been sifted. */
public sealed interface News {
  /**
   * A return, with the season divided out and a wild one cut down.
   *
   * @param size its absolute value, or if {@code ranged} the one that its bar's range suggests
   */
  record Return(double adjusted, double size, boolean ranged) implements News {
    public Return(double adjusted) {
      this(adjusted, Math.abs(adjusted), false);
    }
  }

  /** The size of returns has changed at a stroke. */
  record Shifted(Shift shift) implements News {}

  /**
   * The outcomes that were in doubt count. If not, neither do those of the rounds that are open.
   */
  record Decided(boolean real) implements News {}
}
