package io.kernelpool.pool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.Shape;
import io.kernelpool.market.PriceSettings;
import io.kernelpool.score.ScoreSettings;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How one series is pooled. The manual's settings page describes each value.
 *
 * @param minHistorySet false if it is only the default, which binds no scheme that shares learning
 * @param schemes the schemes to score; those that don't suit the outcome's shape are skipped
 * @param members who is expected in every round; empty to go by the last three rounds
 * @param falseAlarms calibration alerts allowed per 1,000 rounds of a calibrated subject
 * @param risk the confidence levels of value at risk and expected shortfall
 * @param group null if the series shares nothing with others
 * @param idle zero if series are never dropped
 */
public record PoolSettings(
    ScoreSettings score,
    int window,
    int minHistory,
    boolean minHistorySet,
    List<String> schemes,
    String publish,
    Duration deadline,
    Duration grace,
    double guard,
    int resolution,
    int revisable,
    Duration expiry,
    List<String> members,
    List<Double> levels,
    Range bounds,
    int dress,
    double falseAlarms,
    @Nullable String group,
    Duration idle,
    PriceSettings prices,
    List<Double> risk) {

  /** The 23 levels of the forecast hubs. */
  private static final List<Double> HUB_LEVELS =
      List.of(
          0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7,
          0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99);

  public static Builder builder() {
    return new Builder();
  }

  /** How many rounds the window needs before anything is learned from it. */
  public int warmUp() {
    return Math.max(1, Math.min(minHistory, window));
  }

  /** How many past rounds a pool may read: dressing looks further, as members skip rounds. */
  public int lookback() {
    return Math.max(window, 2 * dress);
  }

  /**
   * Stands for every setting that changes a stored score, entropy or divergence. Its spelling is
   * part of the stored format: another would wipe every window.
   */
  public String signature(Shape shape) {
    String full =
        score.rule(shape).signature() + "[" + bounds.lower() + ", " + bounds.upper() + "]";
    return UUID.nameUUIDFromBytes(full.getBytes(UTF_8)).toString();
  }

  /** Starts from the defaults. Each method refuses a value that is out of range. */
  public static final class Builder {
    private @Nullable String score;
    private List<String> categories = List.of();
    private List<List<Double>> matrix = List.of();
    private Range thresholds = Range.ALL;
    private int window = 125;
    private int minHistory = 16;
    private boolean minHistorySet;
    private List<String> schemes = List.of(Schemes.EQUAL, Schemes.STATIC, Schemes.DYNAMIC);
    private @Nullable String publish;
    private Duration deadline = Duration.ofSeconds(2);
    private Duration grace = Duration.ofSeconds(5);
    private double guard = 5;
    private int resolution = 256;
    private int revisable = 16;
    private Duration expiry = Duration.ofDays(1100);
    private List<String> members = List.of();
    private List<Double> levels = HUB_LEVELS;
    private Range bounds = Range.ALL;
    private int dress;
    private double falseAlarms = 1;
    private @Nullable String group;
    private Duration idle = Duration.ZERO;

    private final PriceSettings.Builder prices = PriceSettings.builder();
    private List<Double> risk = List.of();

    private Builder() {}

    public Builder score(String name) {
      score = oneOf("score", name, ScoreSettings.names());
      return this;
    }

    public Builder categories(List<String> labels) {
      categories = distinct("categories", labels);
      return this;
    }

    public Builder matrix(List<List<Double>> rows) {
      matrix = rows.stream().map(List::copyOf).toList();
      return this;
    }

    public Builder thresholds(Range range) {
      thresholds = range;
      return this;
    }

    public Builder window(int rounds) {
      window = between("window", rounds, 1, 100_000);
      return this;
    }

    public Builder minHistory(int rounds) {
      minHistory = between("minHistory", rounds, 0, 100_000);
      minHistorySet = true;
      return this;
    }

    /** Names of schemes, or just {@code all}. */
    public Builder schemes(List<String> names) {
      if (names.isEmpty()) {
        throw Reason.INVALID.because("schemes", "must not be empty");
      }
      schemes = names.equals(List.of("all")) ? Schemes.names() : distinct("schemes", names);
      schemes.forEach(name -> oneOf("schemes", name, Schemes.names()));
      return this;
    }

    public Builder publish(String scheme) {
      publish = oneOf("publish", scheme, Schemes.names());
      return this;
    }

    public Builder deadline(Duration wait) {
      deadline = span("deadline", wait);
      return this;
    }

    public Builder grace(Duration wait) {
      grace = span("grace", wait);
      return this;
    }

    public Builder guard(double factor) {
      guard = nonNegative("guard", factor);
      return this;
    }

    public Builder resolution(int components) {
      resolution = between("resolution", components, 1, 100_000);
      return this;
    }

    public Builder revisable(int rounds) {
      revisable = between("revisable", rounds, 0, 1000);
      return this;
    }

    public Builder expiry(Duration age) {
      expiry = span("expiry", age);
      return this;
    }

    public Builder members(List<String> names) {
      members = distinct("members", names).stream().sorted().toList();
      return this;
    }

    public Builder levels(List<Double> probabilities) {
      if (probabilities.isEmpty() || !probabilities.stream().allMatch(p -> p > 0 && p < 1)) {
        throw Reason.INVALID.because("levels", "needs numbers strictly between 0 and 1");
      }
      levels = probabilities.stream().distinct().sorted().toList();
      return this;
    }

    /** How prices become rounds. */
    public PriceSettings.Builder prices() {
      return prices;
    }

    public Builder risk(List<Double> confidences) {
      if (confidences.size() > 32 || !confidences.stream().allMatch(p -> p >= 0.5 && p < 1)) {
        throw Reason.INVALID.because(
            "risk", "needs up to 32 confidence levels from 0.5 to below 1, such as 0.99");
      }
      risk = confidences.stream().distinct().sorted().toList();
      return this;
    }

    public Builder bounds(Range range) {
      bounds = range;
      return this;
    }

    public Builder dress(int errors) {
      dress = between("dress", errors, 0, 300);
      return this;
    }

    /** Null is no group. */
    public Builder group(@Nullable String name) {
      group = name;
      return this;
    }

    public Builder idle(Duration wait) {
      idle = span("idle", wait);
      return this;
    }

    public Builder falseAlarms(double perThousandRounds) {
      falseAlarms = nonNegative("falseAlarms", perThousandRounds);
      return this;
    }

    /**
     * Publishes dynamic unless told otherwise, or else the last scheme; scores what it publishes.
     */
    public PoolSettings build() {
      ScoreSettings rule = new ScoreSettings(score, categories, matrix, thresholds);
      // Building a rule once reports a missing or unsound parameter now, not at the first event.
      rule.rule(Shape.SCALAR);
      String usual =
          schemes.contains(Schemes.DYNAMIC) ? Schemes.DYNAMIC : schemes.get(schemes.size() - 1);
      String published = requireNonNullElse(publish, usual);
      List<String> scored =
          Schemes.names().stream()
              .filter(name -> schemes.contains(name) || name.equals(published))
              .toList();
      return new PoolSettings(
          rule,
          window,
          minHistory,
          minHistorySet,
          scored,
          published,
          deadline,
          grace,
          guard,
          resolution,
          revisable,
          expiry,
          members,
          levels,
          bounds,
          dress,
          falseAlarms,
          group,
          idle,
          prices.build(),
          risk);
    }

    private static int between(String key, int value, int least, int most) {
      if (value < least || value > most) {
        throw Reason.INVALID.because(
            key, "must be from " + least + " to " + most + ", not " + value);
      }
      return value;
    }

    private static double nonNegative(String key, double value) {
      if (!(value >= 0 && Double.isFinite(value))) {
        throw Reason.INVALID.because(key, "must be 0 or more, not " + value);
      }
      return value;
    }

    private static Duration span(String key, Duration value) {
      if (value.isNegative() || value.toDays() > 10_000_000) {
        throw Reason.INVALID.because(key, "must be from 0 to 10000000d");
      }
      return value;
    }

    private static String oneOf(String key, String value, List<String> known) {
      if (!known.contains(value)) {
        throw Reason.INVALID.because(
            key, "'" + value + "' is not one of " + String.join(", ", known));
      }
      return value;
    }

    private static List<String> distinct(String key, List<String> names) {
      if (Set.copyOf(names).size() < names.size()) {
        throw Reason.INVALID.because(key, "lists a name twice");
      }
      return List.copyOf(names);
    }
  }
}
