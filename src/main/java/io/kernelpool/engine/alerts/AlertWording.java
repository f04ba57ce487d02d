package io.kernelpool.engine.alerts;

import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.pool.monitor.Departure;
import io.kernelpool.price.risk.RiskWatch;
import io.kernelpool.price.risk.TailRisk;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.time.DurationFormatUtils;

/** Each alert's one sentence: what is wrong, and what to do about it. */
final class AlertWording {
  static final String FEED_MOVES = "The rate is changing again.";

  private AlertWording() {}

  static String departure(
      Alert.Subject subject, Departure departure, Shape shape, Alert.Calibration evidence) {
    boolean scalar = shape.equals(Shape.SCALAR);
    String start = name(subject) + " is " + departure.kind().code() + ": ";
    return switch (departure.kind()) {
      case OVERCONFIDENT ->
          start
              + "outcomes surprise it too often, so "
              + cure(subject, scalar, "rescaled", "widen its forecasts");
      case UNDERCONFIDENT ->
          start
              + "outcomes are easier to predict than it claims"
              + explanation(evidence)
              + ", so "
              + cure(subject, scalar, "rescaled", "sharpen its forecasts");
      default ->
          start
              + "outcomes keep falling "
              + (departure.size() > 0 ? "above" : "below")
              + " it"
              + (shape.kind() == Shape.Kind.VECTOR ? " in dimension " + (departure.axis() + 1) : "")
              + ", so "
              + cure(subject, scalar, "adjusted", "recentre its forecasts");
    };
  }

  private static String explanation(Alert.Calibration evidence) {
    Double share = evidence.explainedShare();
    return share == null
        ? ""
        : String.format(
            Locale.ROOT,
            " (twice the members' disagreement is %.0f%% of the gap between its entropy and its"
                + " score)",
            100 * share);
  }

  private static String cure(
      Alert.Subject subject, boolean scalar, String scheme, String forMember) {
    if (subject.isMember()) {
      return "check the model and " + forMember + ".";
    }
    boolean schemeHelps = scalar && !List.of(scheme, "adjusted", "auto").contains(subject.name());
    return schemeHelps
        ? "consider publishing " + scheme + " or auto."
        : "check the members for a recent change.";
  }

  static String recovery(Alert.Subject subject, Departure departure) {
    return name(subject) + " is no longer " + departure.kind().code() + ".";
  }

  static String outperformed(boolean raised, Alert.Subject subject, Alert.Lead lead) {
    if (!raised) {
      return name(subject) + " is no longer outperformed by " + lead.scheme() + ".";
    }
    String size =
        lead.share() > 0
            ? String.format(Locale.ROOT, ", lately by %.1f%%", 100 * lead.share())
            : "";
    return name(subject)
        + " is outperformed: "
        + lead.scheme()
        + " has been scoring better"
        + size
        + ", so consider publishing "
        + lead.scheme()
        + ".";
  }

  static String disagreement(boolean raised, Alert.Tension evidence, boolean builtIn) {
    return raised
        ? "The members disagree far more than usual, "
            + String.join(" and ", evidence.furthestApart())
            + (builtIn
                ? " most of all, as built-in members do after a sudden move."
                : " most of all, so check their inputs before relying on this round.")
        : "The members' disagreement is back in its usual range.";
  }

  static String silence(boolean raised, String member, Alert.Silence evidence) {
    return raised
        ? "Member "
            + member
            + " has missed "
            + evidence.roundsMissed()
            + " rounds in a row, so check that it is still running."
        : "Member " + member + " is reporting again.";
  }

  static String leak(boolean raised, String member) {
    return raised
        ? "Member "
            + member
            + " keeps matching the outcome exactly where the others don't, so check whether it has"
            + " seen the outcome."
        : "Member " + member + " no longer matches the outcome exactly.";
  }

  static String stale(long changedAt, Alert.Stall evidence) {
    return "No new rate has come since "
        + Times.format(changedAt)
        + ", where a wait of up to "
        + DurationFormatUtils.formatDurationWords(
            Math.max(1000, Math.round(1000 * evidence.usualSeconds())), true, true)
        + " is usual, so check the feed before relying on its forecasts.";
  }

  static String understated(Alert.Subject subject, RiskWatch.Finding finding) {
    return String.format(
        Locale.ROOT,
        "%s understates risk: its %s value at risk was breached on the %s side in %d of the last %d"
            + " rounds, where %.1f should be; treat its tails as too narrow.",
        name(subject),
        TailRisk.percent(finding.confidence()),
        finding.lower() ? "lower" : "upper",
        finding.breaches().count(),
        finding.breaches().rounds(),
        finding.breaches().rounds() * (1 - finding.confidence()));
  }

  static String riskRecovered(Alert.Subject subject, RiskWatch.Finding finding) {
    return name(subject)
        + "'s "
        + TailRisk.percent(finding.confidence())
        + " value at risk is no longer breached too often.";
  }

  static String unwatched(Alert.Subject subject) {
    return name(subject)
        + " is no longer watched for this, because it left or the settings changed.";
  }

  private static String name(Alert.Subject subject) {
    return switch (subject.type()) {
      case MEMBER -> "Member " + subject.name();
      case SCHEME -> "The " + subject.name() + " pool";
      case FEED -> "The feed";
    };
  }
}
