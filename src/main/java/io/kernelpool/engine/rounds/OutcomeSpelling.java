package io.kernelpool.engine.rounds;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.engine.state.settled.SettledTarget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * An outcome's value as its series spells it. Producers write a number as text, and a yes or a no
 * as {@code true} or {@code 1}.
 */
public record OutcomeSpelling(Series series, Tracks tracks) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][+-]?\\d{1,3})?");

  /** The value in a series of some shape, as far as that can be told without its rounds. */
  Value inShape(Value value, Shape shape) {
    if (shape.equals(Shape.SCALAR) && value instanceof Value.Label text && isNumber(text.label())) {
      return new Value.Scalar(Double.parseDouble(text.label()));
    }
    if (!shape.equals(Shape.LABEL) || value instanceof Value.Vector) {
      return value;
    }
    List<String> categories = series.settings().score().categories();
    return categories.isEmpty() ? asLabel(value) : among(value, categories);
  }

  /** The outcome that its rounds are scored by. It is refused if it only nearly is a label. */
  Outcome matched(Outcome outcome, SettledTarget memory) {
    Shape shape = requireNonNullElse(series.shape(), outcome.value().shape());
    boolean byMembers =
        shape.equals(Shape.LABEL) && series.settings().score().categories().isEmpty();
    Value value =
        byMembers
            ? among(outcome.value(), listed(outcome, memory))
            : inShape(outcome.value(), shape);
    return value.equals(outcome.value())
        ? outcome
        : new Outcome(
            outcome.series(),
            outcome.target(),
            outcome.horizon(),
            outcome.observedAt(),
            value,
            outcome.origin());
  }

  /** The labels of the forecasts that were in time for an outcome. */
  private SortedSet<String> listed(Outcome outcome, SettledTarget memory) {
    List<ForecastRef> forecasts = new ArrayList<>();
    for (OpenRound.Key key : series.rounds().keysFor(outcome)) {
      series.rounds().require(key).entries().stream()
          .filter(entry -> entry.issuedAt() < outcome.observedAt())
          .forEach(entry -> forecasts.add(entry.forecast()));
    }
    for (SettledTarget.Settlement round : memory.roundsAt(outcome.horizon())) {
      Row.Key key = new Row.Key(round.horizon(), round.place());
      RevisableRound kept = series.state().revisable().get(key);
      if (kept != null && tracks.holds(key, round.observedAt())) {
        forecasts.addAll(kept.pool().forecasts());
      }
    }
    SortedSet<String> labels = new TreeSet<>();
    series.distributions(forecasts).forEach(each -> labels.addAll(((Categorical) each).labels()));
    return labels;
  }

  private static Value.Label among(Value value, Collection<String> labels) {
    Value.Label given = asLabel(value);
    if (labels.isEmpty() || labels.contains(given.label())) {
      return given;
    }
    boolean isTruth = given.label().equals("true") || given.label().equals("false");
    for (String label : labels) {
      if (value instanceof Value.Scalar scalar
          ? isNumber(label) && Double.parseDouble(label) == scalar.number()
          : isTruth && label.equalsIgnoreCase(given.label())) {
        return new Value.Label(label);
      }
      if (letters(label).equals(letters(given.label()))) {
        throw Reason.MISMATCH.because(
            "value",
            "'"
                + given.label()
                + "' is not listed, but differs from '"
                + label
                + "' only in case or spaces");
      }
    }
    // A label that nobody listed is a surprise, but one of another kind is a mistake.
    boolean otherKind =
        value instanceof Value.Scalar
            ? labels.stream().noneMatch(OutcomeSpelling::isNumber)
            : isTruth && labels.stream().noneMatch(label -> label.matches("(?i)true|false"));
    if (otherKind) {
      throw Reason.MISMATCH.because(
          "value",
          "the series holds category labels, such as '"
              + labels.iterator().next()
              + "', and none of them spells "
              + given.label());
    }
    return given;
  }

  private static Value.Label asLabel(Value value) {
    if (value instanceof Value.Scalar scalar) {
      double number = scalar.number();
      return new Value.Label(
          number == (int) number ? String.valueOf((int) number) : String.valueOf(number));
    }
    return (Value.Label) value;
  }

  private static boolean isNumber(String text) {
    return NUMBER.matcher(text.strip()).matches();
  }

  private static String letters(String label) {
    return label.replaceAll("[\\s\\p{Z}]", "").toLowerCase(Locale.ROOT);
  }
}
