package io.kernelpool.api;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.CATEGORIES;
import static io.kernelpool.pool.round.PoolSettings.DEADLINE;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.EXPIRY;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.GUARD;
import static io.kernelpool.pool.round.PoolSettings.IDLE;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.MATRIX;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.THRESHOLDS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.CLOSED;
import static io.kernelpool.price.calendar.PriceSettings.DAY_START;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static io.kernelpool.price.calendar.PriceSettings.HORIZONS;
import static io.kernelpool.price.calendar.PriceSettings.SCREEN;
import static io.kernelpool.price.calendar.PriceSettings.ZONE;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.score.ScoreSettings;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.price.CalendarFiles;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Basket;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The keys of a settings file, typed. Immutable and thread-safe. The manual's settings page says
 * what each does, and gives its default.
 *
 * <pre>{@code
 * KernelpoolSettings settings =
 *     KernelpoolSettings.builder()
 *         .publish("auto")
 *         .series("rain/*", rain -> rain.bounds(0, Double.POSITIVE_INFINITY))
 *         .build();
 * }</pre>
 */
public final class KernelpoolSettings {
  private final Settings settings;

  private KernelpoolSettings(Settings settings) {
    this.settings = settings;
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  Settings internal() {
    return settings;
  }

  /**
   * Each method throws {@link IllegalArgumentException}, naming the key, for a value out of range.
   */
  public static final class Builder {
    private final List<Consumer<PoolSettings.Builder>> changes = new ArrayList<>();
    private final Map<String, Builder> bySeries = new LinkedHashMap<>();

    private final List<Basket> baskets = new ArrayList<>();

    private Builder() {}

    private Builder with(Consumer<PoolSettings.Builder> change) {
      change.accept(PoolSettings.builder());
      changes.add(change);
      return this;
    }

    /** The scoring rule with its parameters. Unset, it follows the kind of outcome. */
    public Builder score(KernelScore score) {
      ScoreSettings rule = score.settings();
      return with(
          to ->
              to.parse(SCORE, requireNonNull(rule.name()))
                  .set(CATEGORIES, rule.categories())
                  .set(MATRIX, rule.matrix())
                  .set(THRESHOLDS, rule.thresholds()));
    }

    /** How many settled rounds the weights are learned from. */
    public Builder window(int rounds) {
      return with(to -> to.set(WINDOW, rounds));
    }

    /** How many rounds have equal weights before learning starts. */
    public Builder minHistory(int rounds) {
      return with(to -> to.set(MIN_HISTORY, rounds));
    }

    /**
     * The schemes to score: built-in or {@linkplain Extensions registered} ones, or {@code all}.
     */
    public Builder schemes(String... names) {
      List<String> copy = List.of(names);
      return with(to -> to.set(SCHEMES, copy));
    }

    /** The scheme whose forecast is published. */
    public Builder publish(String scheme) {
      return with(to -> to.set(PUBLISH, Optional.of(scheme)));
    }

    /** Series in one group share what Kernelpool's own schemes learn. */
    public Builder group(String name) {
      return with(to -> to.set(GROUP, Optional.of(Limits.name("group", name))));
    }

    /** Who is expected in every round. */
    public Builder members(String... names) {
      List<String> copy = List.of(names);
      return with(to -> to.set(MEMBERS, copy));
    }

    /** The outcome's possible range; either end may be infinite. */
    public Builder bounds(double lower, double upper) {
      return with(to -> to.set(BOUNDS, new Range(lower, upper)));
    }

    /** Turns point forecasts into samples with each member's last errors; 0 is off. */
    public Builder dress(int errors) {
      return with(to -> to.set(DRESS, errors));
    }

    /** How unusual a divergence makes static weights stand in for dynamic ones; 0 is off. */
    public Builder guard(double factor) {
      return with(to -> to.set(GUARD, factor));
    }

    /** The levels of the published quantiles. */
    public Builder levels(double... levels) {
      List<Double> copy = Arrays.stream(levels).boxed().toList();
      return with(to -> to.set(LEVELS, copy));
    }

    /** The most components in a published distribution. */
    public Builder resolution(int components) {
      return with(to -> to.set(RESOLUTION, components));
    }

    /** How long a round waits for missing members. */
    public Builder deadline(Duration wait) {
      return with(to -> to.set(DEADLINE, wait));
    }

    /** How long an outcome waits for forecasts that it may have overtaken. */
    public Builder grace(Duration wait) {
      return with(to -> to.set(GRACE, wait));
    }

    /** How long, in event time, a round and an outcome wait for each other. */
    public Builder expiry(Duration age) {
      return with(to -> to.set(EXPIRY, age));
    }

    /** How long a track or series may go without an event before it is dropped; zero is off. */
    public Builder idle(Duration wait) {
      return with(to -> to.set(IDLE, wait));
    }

    /** How many of a track's last rounds can be corrected. */
    public Builder revisable(int rounds) {
      return with(to -> to.set(REVISABLE, rounds));
    }

    /** False calibration alerts allowed per subject in 1,000 rounds; 0 is off. */
    public Builder falseAlarms(double perThousandRounds) {
      return with(to -> to.set(FALSE_ALARMS, perThousandRounds));
    }

    /** The confidence levels of value at risk and expected shortfall. */
    public Builder risk(double... confidences) {
      List<Double> copy = Arrays.stream(confidences).boxed().toList();
      return with(to -> to.set(RISK, copy));
    }

    /** The length of the bars that prices are gathered into. */
    public Builder bar(Duration length) {
      return with(to -> to.set(BAR, Optional.ofNullable(length)));
    }

    /** The time zone of bars and of the weekly closure. */
    public Builder zone(ZoneId zone) {
      return with(to -> to.set(ZONE, zone));
    }

    /** When a daily bar starts. */
    public Builder dayStart(LocalTime time) {
      return with(to -> to.parse(DAY_START, time.toString()));
    }

    /** The weekly closure, which has no bars. */
    public Builder closed(DayOfWeek fromDay, LocalTime from, DayOfWeek untilDay, LocalTime until) {
      String text =
          fromDay.name().substring(0, 3)
              + " "
              + from
              + "-"
              + untilDay.name().substring(0, 3)
              + " "
              + until;
      return with(to -> to.parse(CLOSED, text));
    }

    /** Who forecasts prices: {@code windows}, {@code volatility}, {@code all} or {@code none}. */
    public Builder forecasters(String which) {
      return with(to -> to.parse(FORECASTERS, which));
    }

    /** Whether a price that is far from the last must be borne out by the next. */
    public Builder screen(boolean screened) {
      return with(to -> to.set(SCREEN, screened));
    }

    /** The CSV file of scheduled announcements, which {@link #build} reads. */
    public Builder calendar(Path file) {
      return with(to -> to.set(PriceSettings.CALENDAR, Optional.of(file.toString())));
    }

    /** How many bars ahead prices are forecast. */
    public Builder horizons(int... bars) {
      List<Integer> copy = Arrays.stream(bars).boxed().toList();
      return with(to -> to.set(HORIZONS, copy));
    }

    /** Changes for the series that match a glob. The first glob that matches wins. */
    public Builder series(String glob, Consumer<Builder> own) {
      Builder entry = new Builder();
      own.accept(entry);
      if (!entry.bySeries.isEmpty() || !entry.baskets.isEmpty()) {
        throw Reason.INVALID.because("series", "can't be nested");
      }
      if (bySeries.putIfAbsent(glob, entry) != null) {
        throw Reason.INVALID.because("series", "'" + glob + "' is listed twice");
      }
      return this;
    }

    /** A price series whose log rate is the weighted sum of its legs', which must share a group. */
    public Builder basket(String name, Map<String, Double> weights) {
      baskets.add(new Basket(name, new TreeMap<>(weights)));
      return this;
    }

    /** Refuses values that don't go together. */
    public KernelpoolSettings build() {
      List<Settings.SeriesOverride> overrides = new ArrayList<>();
      bySeries.forEach(
          (glob, own) -> overrides.add(Settings.SeriesOverride.ofGlob(glob, built(own.changes))));
      return new KernelpoolSettings(new Settings(built(List.of()), overrides).withBaskets(baskets));
    }

    private PoolSettings built(List<Consumer<PoolSettings.Builder>> further) {
      PoolSettings.Builder builder = PoolSettings.builder();
      Stream.concat(changes.stream(), further.stream()).forEach(change -> change.accept(builder));
      return new CalendarFiles(null).build(builder);
    }
  }
}
