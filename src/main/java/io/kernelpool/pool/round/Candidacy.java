package io.kernelpool.pool.round;

/**
 * A scheme's place in {@code auto}: its share before anything is learned, for each kind of round.
 *
 * @param ofPoints where most members send points
 * @param ofDistributions where most send distributions of one number
 * @param ofOthers for vectors and labels
 * @param blind whether it weighs a member whatever that says, and so must stand aside for a
 *     forecast that is far from all others
 */
public record Candidacy(double ofPoints, double ofDistributions, double ofOthers, boolean blind) {
  /** It must earn its share. */
  public static final Candidacy UNPROVEN = new Candidacy(0, 0, 0, true);
}
