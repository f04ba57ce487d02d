package io.kernelpool.price.market;

/**
 * A change in the size of adjusted returns that is too large to be learned bar by bar.
 *
 * @param bars how many bars bear it out; the means that remember more begin again. With 0 it is a
 *     crash, which raises the quick means and leaves the slow ones to follow.
 */
public record Shift(double size, double bars) {
  static Shift crash(double size) {
    return new Shift(size, 0);
  }

  /** Applies it to some means of sizes, of which the first few are quick. */
  public FadingMeans of(FadingMeans means, int quick) {
    return bars == 0 ? means.lifted(quick, size) : means.restarted(size, bars);
  }
}
