package io.kernelpool.engine.result;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Severity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The start or the end of a condition, as seen at {@code round}. */
public record Alert(
    RoundId round,
    long at,
    AlertKind condition,
    boolean raised,
    Subject subject,
    String message,
    Evidence evidence,
    Severity severity)
    implements Result {

  /** With the severity that is usual for its subject. */
  public Alert(
      RoundId round,
      long at,
      AlertKind condition,
      boolean raised,
      Subject subject,
      String message,
      Evidence evidence) {
    this(round, at, condition, raised, subject, message, evidence, Severity.of(subject.isMember()));
  }

  /** What it is about. A scheme and a member may share a name. */
  public record Subject(String name, Type type) {
    /** What kind of thing that is. */
    public enum Type {
      SCHEME,
      MEMBER,
      FEED
    }

    public static Subject scheme(String name) {
      return new Subject(name, Type.SCHEME);
    }

    public static Subject member(String name) {
      return new Subject(name, Type.MEMBER);
    }

    public boolean isMember() {
      return type == Type.MEMBER;
    }
  }

  /** The figures behind an alert. */
  public sealed interface Evidence {}

  /**
   * A subject's record over the window.
   *
   * @param entropyTest null where the window is too short for it
   * @param meanDisagreement null unless the subject is a linear pool
   */
  public record Calibration(
      int rounds,
      double meanScore,
      double meanEntropy,
      @Nullable Double entropyTest,
      @Nullable Double meanDisagreement)
      implements Evidence {

    /** Twice the disagreement over the gap between entropy and score, where both are positive. */
    public @Nullable Double explainedShare() {
      return meanDisagreement == null || meanEntropy <= meanScore
          ? null
          : 2 * meanDisagreement / (meanEntropy - meanScore);
    }
  }

  /** A round's disagreement beside the level that would raise an alert. */
  public record Tension(double disagreement, double threshold, List<String> furthestApart)
      implements Evidence {}

  /** Another scheme's recent gain, as a share of the published one's score. */
  public record Lead(String scheme, double share) implements Evidence {}

  /** The sentence says it all. */
  public record None() implements Evidence {}

  /** How many rounds in a row a member missed. */
  public record Silence(int roundsMissed) implements Evidence {}

  /** The longest that a rate usually stays unchanged at that hour. */
  public record Stall(double usualSeconds) implements Evidence {}

  @Override
  public ResultKind kind() {
    return ResultKind.ALERTS;
  }
}
