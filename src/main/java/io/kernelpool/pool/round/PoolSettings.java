package io.kernelpool.pool.round;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.PublishedDistribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.score.ScoreSettings;
import io.kernelpool.core.setting.Checks;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.core.value.Shape;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One series' settings. Those of pooling are declared here; {@code Schemes} and {@code
 * PriceSettings} declare their own.
 */
public final class PoolSettings {
  public static final Setting.Catalogue KEYS = new Setting.Catalogue();

  private static final List<Double> HUB_LEVELS =
      List.of(
          0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7,
          0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99);

  public static final Setting<Optional<String>> SCORE =
      KEYS.declare(
              "score",
              "RULE",
              "From " + String.join(", ", ScoreSettings.names()) + ".",
              text -> Optional.of(text.keyword()))
          .checkedBy(
              (key, name) -> name.map(given -> Checks.oneOf(key, given, ScoreSettings.names())))
          .byDefault(Optional.empty(), "crps for numbers, energy for vectors, brier for labels");
  public static final Setting<Integer> WINDOW =
      KEYS.declare(
              "window", "N", "Settled rounds that weights are learned from.", SettingText::integer)
          .checkedBy(Checks.between(1, 100_000))
          .byDefault("125");
  public static final Setting<Integer> MIN_HISTORY =
      KEYS.declare(
              "minHistory",
              "N",
              "Rounds of equal weights before learning starts. A scheme that can learn from its"
                  + " first outcome waits only if this is given.",
              SettingText::integer)
          .checkedBy(Checks.between(0, 100_000))
          .byDefault("16");
  public static final Setting<Duration> DEADLINE =
      KEYS.declare(
              "deadline",
              "TIME",
              "How long a round waits for missing members.",
              SettingText::duration)
          .checkedBy(Checks::span)
          .byDefault("2s");
  public static final Setting<Duration> GRACE =
      KEYS.declare(
              "grace",
              "TIME",
              "How long an outcome waits for forecasts that it may have overtaken.",
              SettingText::duration)
          .checkedBy(Checks::span)
          .byDefault("5s");
  public static final Setting<Double> GUARD =
      KEYS.declare(
              "guard",
              "FACTOR",
              "Publish static for dynamic weights when the largest divergence is this many times"
                  + " the usual; 0 is off.",
              SettingText::number)
          .checkedBy(Checks::nonNegative)
          .byDefault("5");
  public static final Setting<Integer> RESOLUTION =
      KEYS.declare(
              "resolution",
              "N",
              "The most components in a published distribution. Unless it is set, an inexact one"
                  + " has fewer draws and digits.",
              SettingText::integer)
          .checkedBy(Checks.between(1, 100_000))
          .byDefault(String.valueOf(PublishedDistribution.USUAL_RESOLUTION));
  public static final Setting<Integer> REVISABLE =
      KEYS.declare(
              "revisable",
              "N",
              "How many of a track's last rounds can be corrected.",
              SettingText::integer)
          .checkedBy(Checks.between(0, 1000))
          .byDefault("16");
  public static final Setting<Duration> EXPIRY =
      KEYS.declare(
              "expiry",
              "TIME",
              "How long, in event time, a round and an outcome wait for each other.",
              SettingText::duration)
          .checkedBy(Checks::span)
          .byDefault("1100d");
  public static final Setting<List<String>> MEMBERS =
      KEYS.declare("members", "LIST", "Who is expected in every round.", SettingText::texts)
          .checkedBy((key, names) -> Checks.distinct(key, names).stream().sorted().toList())
          .byDefault(List.of(), "those of the last three rounds");
  public static final Setting<List<Double>> LEVELS =
      KEYS.declare("levels", "LIST", "The levels of the published quantiles.", SettingText::numbers)
          .checkedBy(PoolSettings::levels)
          .byDefault(HUB_LEVELS, "the 23 of the forecast hubs");
  public static final Setting<List<String>> CATEGORIES =
      KEYS.declare(
              "categories",
              "LIST",
              "Every possible label, in order. rps needs it.",
              SettingText::texts)
          .checkedBy(Checks::distinct)
          .byDefault(List.of(), "not set");
  public static final Setting<List<List<Double>>> MATRIX =
      KEYS.declare(
              "matrix",
              "ROWS",
              "The matrix of multivariate squared error, as in '[[2,0.5],[0.5,1]]'.",
              SettingText::matrix)
          .byDefault(List.of(), "the identity");
  public static final Setting<Range> THRESHOLDS =
      KEYS.declare(
              "thresholds",
              "RANGE",
              "The range that tw-crps scores, as in lower=0.5.",
              SettingText::range)
          .byDefault("none");
  public static final Setting<Range> BOUNDS =
      KEYS.declare(
              "bounds",
              "RANGE",
              "The outcome's possible range, as in lower=0 or lower=0,upper=1.",
              SettingText::range)
          .byDefault("none");
  public static final Setting<Integer> DRESS =
      KEYS.declare(
              "dress",
              "N",
              "Turn point forecasts into samples with the member's last N errors; 0 is off.",
              SettingText::integer)
          .checkedBy(Checks.between(0, 300))
          .byDefault("0");
  public static final Setting<Double> FALSE_ALARMS =
      KEYS.declare(
              "falseAlarms",
              "RATE",
              "False calibration alerts allowed per subject in 1,000 rounds; 0 is off.",
              SettingText::number)
          .checkedBy(Checks::nonNegative)
          .byDefault("1");
  public static final Setting<Optional<String>> GROUP =
      KEYS.declare(
              "group",
              "NAME",
              "Series in one group share what Kernelpool's own schemes learn.",
              SettingText::optionalName)
          .byDefault(Optional.empty(), "none");
  public static final Setting<Duration> IDLE =
      KEYS.declare(
              "idle",
              "TIME",
              "The service drops a track or series that has had no event for this long.",
              text -> text.isOff() ? Duration.ZERO : text.duration())
          .checkedBy(Checks::span)
          .byDefault("off");
  public static final Setting<List<Double>> RISK =
      KEYS.declare(
              "risk",
              "LIST",
              "Confidence levels of value at risk and expected shortfall, as in 0.975,0.99.",
              text -> text.isNone() ? List.<Double>of() : text.numbers())
          .checkedBy(PoolSettings::confidences)
          .byDefault("none");

  /** By each setting's number, since every event reads several. */
  private final @Nullable Object[] given;

  private final Map<Setting<?>, Object> byKey;
  private final ScoreSettings score;

  private PoolSettings(Map<Setting<?>, Object> given) {
    byKey = Map.copyOf(given);
    this.given = new Object[given.keySet().stream().mapToInt(Setting::number).max().orElse(0) + 1];
    given.forEach((setting, value) -> this.given[setting.number()] = value);
    score =
        new ScoreSettings(get(SCORE).orElse(null), get(CATEGORIES), get(MATRIX), get(THRESHOLDS));
    // Building a rule once reports a missing or unsound parameter now, not at the first event.
    score.rule(Shape.SCALAR);
  }

  public static Builder builder() {
    return new Builder();
  }

  @SuppressWarnings("unchecked") // The builder files a value only under a setting of its type.
  public <T> T get(Setting<T> setting) {
    return isSet(setting) ? (T) requireNonNull(given[setting.number()]) : setting.defaultValue();
  }

  /** Whether the user gave a value, even if that is the default. */
  public boolean isSet(Setting<?> setting) {
    return setting.number() < given.length && given[setting.number()] != null;
  }

  /** With another's values for some settings, given or not. */
  public PoolSettings taking(List<Setting<?>> keys, PoolSettings other) {
    Map<Setting<?>, Object> next = new HashMap<>(byKey);
    keys.forEach(key -> next.compute(key, (same, own) -> other.byKey.get(key)));
    return new PoolSettings(next);
  }

  public ScoreSettings score() {
    return score;
  }

  /** How many rounds the window needs before anything is learned from it. */
  public int warmUp() {
    return Math.max(1, Math.min(get(MIN_HISTORY), get(WINDOW)));
  }

  /** How many past rounds a pool may read: dressing looks further, as members skip rounds. */
  public int lookback() {
    return Math.max(get(WINDOW), 2 * get(DRESS));
  }

  /**
   * Stands for every setting that changes a stored score, entropy or divergence. Its spelling is
   * part of the stored format: another would wipe every window.
   */
  public String signature(Shape shape) {
    Range bounds = get(BOUNDS);
    String full =
        score.rule(shape).signature() + "[" + bounds.lower() + ", " + bounds.upper() + "]";
    return UUID.nameUUIDFromBytes(full.getBytes(UTF_8)).toString();
  }

  private static List<Double> levels(String key, List<Double> levels) {
    if (levels.isEmpty() || !levels.stream().allMatch(p -> p > 0 && p < 1)) {
      throw Reason.INVALID.because(key, "needs numbers strictly between 0 and 1");
    }
    return levels.stream().distinct().sorted().toList();
  }

  private static List<Double> confidences(String key, List<Double> levels) {
    if (levels.size() > 32 || !levels.stream().allMatch(p -> p >= 0.5 && p < 1)) {
      throw Reason.INVALID.because(
          key, "needs up to 32 confidence levels from 0.5 to below 1, such as 0.99");
    }
    return levels.stream().distinct().sorted().toList();
  }

  /** Starts from the defaults, and refuses a value that is out of range. */
  public static final class Builder {
    private final Map<Setting<?>, Object> given = new HashMap<>();

    private Builder() {}

    public <T> Builder set(Setting<T> setting, T value) {
      given.put(setting, setting.checked(requireNonNull(value, setting.key())));
      return this;
    }

    public <T> Builder parse(Setting<T> setting, SettingText text) {
      return set(setting, setting.parse(text));
    }

    public Builder parse(Setting<?> setting, String text) {
      return parse(setting, SettingText.plain(setting.key(), text));
    }

    /** Refuses values that don't go together. */
    public PoolSettings build() {
      return new PoolSettings(given);
    }
  }
}
