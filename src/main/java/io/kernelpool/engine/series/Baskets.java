package io.kernelpool.engine.series;

import static io.kernelpool.pool.round.PoolSettings.GROUP;

import io.kernelpool.core.setting.Setting;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Basket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The baskets that the settings define, and the pool settings that each comes to. */
public record Baskets(List<Basket> all, Map<String, PoolSettings> settings) {
  public static final Baskets NONE = new Baskets(List.of(), Map.of());

  private static final List<Setting<?>> OF_BARS =
      List.of(PriceSettings.BAR, PriceSettings.ZONE, PriceSettings.DAY_START, PriceSettings.CLOSED);

  /** Refuses a basket whose legs are not in step. {@code matched} gives any name's settings. */
  static Baskets of(List<Basket> all, Function<String, PoolSettings> matched) {
    Map<String, PoolSettings> settings = new HashMap<>();
    for (Basket basket : all) {
      if (settings.put(basket.name(), settingsOf(basket, matched)) != null) {
        throw basket.refusal("is listed twice");
      }
    }
    for (Basket basket : all) {
      for (String leg : basket.legs()) {
        if (settings.containsKey(leg)) {
          throw basket.refusal("its leg " + leg + " is a basket; list that one's legs instead");
        }
      }
    }
    return new Baskets(List.copyOf(all), settings);
  }

  private static PoolSettings settingsOf(Basket basket, Function<String, PoolSettings> matched) {
    String first = basket.weights().firstKey();
    PoolSettings legs = matched.apply(first);
    PoolSettings own = matched.apply(basket.name());
    for (String leg : basket.legs()) {
      PoolSettings other = matched.apply(leg);
      if (other.get(GROUP).isEmpty()) {
        throw basket.refusal(
            "its leg " + leg + " is in no group; give its legs one, as with --group fx");
      }
      if (!other.get(GROUP).equals(legs.get(GROUP))) {
        throw basket.refusal(
            "its legs are in different groups: %s is in %s, and %s in %s"
                .formatted(
                    first, legs.get(GROUP).orElseThrow(), leg, other.get(GROUP).orElseThrow()));
      }
      for (Setting<?> key : OF_BARS) {
        if (!other.get(key).equals(legs.get(key))) {
          throw basket.refusal("its legs " + first + " and " + leg + " differ in " + key.key());
        }
      }
      // A recording names each round after a time that it finds among the legs' own targets.
      if (legs.get(PriceSettings.BAR).isEmpty()
          && PriceSettings.of(own).longestHorizon() > PriceSettings.of(other).longestHorizon()) {
        throw basket.refusal(
            "with no bar, its horizons can't reach beyond those of its leg " + leg);
      }
    }
    // A calendar's times were read in its own zone.
    PoolSettings dated =
        own.get(PriceSettings.ZONE).equals(legs.get(PriceSettings.ZONE))
            ? own
            : own.taking(List.of(PriceSettings.ANNOUNCEMENTS), legs);
    return dated.taking(OF_BARS, legs).taking(List.of(GROUP), legs);
  }

  public boolean has(String series) {
    return settings.containsKey(series);
  }
}
