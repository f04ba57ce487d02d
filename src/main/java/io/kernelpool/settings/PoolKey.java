package io.kernelpool.settings;

import com.google.errorprone.annotations.Immutable;
import io.kernelpool.pool.PoolSettings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.CaseUtils;

/** The pool settings. Each is a key in the settings file, a flag and an environment variable. */
public enum PoolKey {
  SCORE(
      "RULE",
      "crps, tw-crps, energy, squared-error, brier or rps. Default: crps for numbers, energy for"
          + " vectors, brier for labels.",
      (to, value) -> to.score(value.keyword())),
  WINDOW(
      "N",
      "Settled rounds that weights are learned from. Default: 125.",
      (to, value) -> to.window(value.integer())),
  MIN_HISTORY(
      "N",
      "Rounds of equal weights before learning starts. Default: 16, but none for skill, rescaled,"
          + " adjusted and auto.",
      (to, value) -> to.minHistory(value.integer())),
  SCHEMES(
      "LIST",
      "From equal, static, dynamic, deepest, quantile, online, skill, rescaled, adjusted and auto;"
          + " or all. Default: equal,static,dynamic.",
      (to, value) -> to.schemes(value.items().stream().map(Setting::keyword).toList())),
  PUBLISH(
      "SCHEME",
      "The scheme whose forecast is published. Default: dynamic, or else the last scheme.",
      (to, value) -> to.publish(value.keyword())),
  DEADLINE(
      "TIME",
      "How long a round waits for missing members. Default: 2s.",
      (to, value) -> to.deadline(value.duration())),
  GRACE(
      "TIME",
      "How long an outcome waits for forecasts that it may have overtaken. Default: 5s.",
      (to, value) -> to.grace(value.duration())),
  GUARD(
      "FACTOR",
      "Publish static for dynamic weights when the largest divergence is this many times the usual;"
          + " 0 is off. Default: 5.",
      (to, value) -> to.guard(value.number())),
  RESOLUTION(
      "N",
      "The most components in a published distribution. Default: 256.",
      (to, value) -> to.resolution(value.integer())),
  REVISABLE(
      "N",
      "How many of a track's last rounds can be corrected. Default: 16.",
      (to, value) -> to.revisable(value.integer())),
  EXPIRY(
      "TIME",
      "How long, in event time, a round and an outcome wait for each other. Default: 1100d.",
      (to, value) -> to.expiry(value.duration())),
  MEMBERS(
      "LIST",
      "Who is expected in every round. Default: those of the last three rounds.",
      (to, value) -> to.members(value.texts())),
  LEVELS(
      "LIST",
      "The levels of the published quantiles. Default: the 23 of the forecast hubs.",
      (to, value) -> to.levels(value.items().stream().map(Setting::number).toList())),
  CATEGORIES(
      "LIST",
      "Every possible label, in order. rps needs it.",
      (to, value) -> to.categories(value.texts())),
  MATRIX(
      "ROWS",
      "The matrix of multivariate squared error, as in '[[2,0.5],[0.5,1]]'.",
      (to, value) -> to.matrix(value.matrix())),
  THRESHOLDS(
      "RANGE",
      "The range that tw-crps scores, as in lower=0.5.",
      (to, value) -> to.thresholds(value.range())),
  BOUNDS(
      "RANGE",
      "The outcome's possible range, as in lower=0 or lower=0,upper=1.",
      (to, value) -> to.bounds(value.range())),
  DRESS(
      "N",
      "Turn point forecasts into samples with the member's last N errors. Default: 0, off.",
      (to, value) -> to.dress(value.integer())),
  FALSE_ALARMS(
      "RATE",
      "False calibration alerts allowed per subject in 1,000 rounds; 0 is off. Default: 1.",
      (to, value) -> to.falseAlarms(value.number())),
  GROUP(
      "NAME",
      "Series in one group share what Kernelpool's own schemes learn. Default: none.",
      (to, value) -> to.group(value.optionalName())),
  IDLE(
      "TIME",
      "The service drops a track or series that has had no event for this long. Default: off.",
      (to, value) -> to.idle(value.isOff() ? Duration.ZERO : value.duration())),
  BAR(
      "TIME",
      "prices: a bar's length, from 1s to 1d. Default: none, so each price is a bar.",
      (to, value) -> to.prices().bar(value.isNone() ? null : value.duration())),
  ZONE(
      "ZONE",
      "prices: the time zone of bars, of --closed and of files' times that name none. Default:"
          + " UTC.",
      (to, value) -> to.prices().zone(value.text())),
  DAY_START(
      "HH:MM",
      "prices: when a day's first bar starts. Default: 00:00.",
      (to, value) -> to.prices().dayStart(value.text())),
  CLOSED(
      "SPAN",
      "prices: the weekly closure, as in 'Fri 17:00-Sun 17:00'. Default: never.",
      (to, value) -> to.prices().closed(value.isNone() ? "never" : value.text())),
  FORECASTERS(
      "WHICH",
      "prices: the built-in members, windows, volatility, all or none. Default: windows.",
      (to, value) -> to.prices().forecasters(value.text())),
  HORIZONS(
      "LIST",
      "prices: how many bars ahead to forecast. Default: 1.",
      (to, value) -> to.prices().horizons(value.items().stream().map(Setting::integer).toList())),
  RISK(
      "LIST",
      "Confidence levels of value at risk and expected shortfall, as in 0.975,0.99. Default: none.",
      (to, value) ->
          to.risk(
              value.isNone() ? List.of() : value.items().stream().map(Setting::number).toList()));

  private final String label;
  private final String help;
  private final Setter setter;

  @Immutable
  @FunctionalInterface
  private interface Setter {
    void set(PoolSettings.Builder builder, Setting value);
  }

  PoolKey(String label, String help, Setter setter) {
    this.label = label;
    this.help = help;
    this.setter = setter;
  }

  public static boolean isFlag(String name) {
    return Arrays.stream(values()).anyMatch(key -> key.flag().equals(name));
  }

  static PoolKey named(String key) {
    return Arrays.stream(values()).filter(each -> each.key().equals(key)).findFirst().orElseThrow();
  }

  /** As in the settings file: {@code minHistory}. */
  public String key() {
    return CaseUtils.toCamelCase(name(), false, '_');
  }

  public String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  public void apply(PoolSettings.Builder builder, Setting value) {
    setter.set(builder, value);
  }
}
