package io.kernelpool.engine.series;

import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.IDLE;

import io.kernelpool.core.id.Glob;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Basket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pool settings of every series: the first override whose glob matches, else the defaults. */
public record Settings(PoolSettings defaults, List<SeriesOverride> overrides, Baskets baskets) {
  public Settings(PoolSettings defaults, List<SeriesOverride> overrides) {
    this(defaults, overrides, Baskets.NONE);
  }

  /** Settings for the series whose name matches a glob. */
  public record SeriesOverride(Glob glob, PoolSettings settings) {
    public static SeriesOverride ofGlob(String glob, PoolSettings settings) {
      return new SeriesOverride(Glob.of(glob), settings);
    }
  }

  public static Settings of(PoolSettings forAll) {
    return new Settings(forAll, List.of());
  }

  /** Refuses a basket whose legs are not in step. */
  public Settings withBaskets(List<Basket> all) {
    return new Settings(defaults, overrides, Baskets.of(all, this::matched));
  }

  public PoolSettings of(String series) {
    PoolSettings ofBasket = baskets.settings().get(series);
    return ofBasket != null ? ofBasket : matched(series);
  }

  private PoolSettings matched(String series) {
    for (SeriesOverride each : overrides) {
      if (each.glob.matches(series)) {
        return each.settings;
      }
    }
    return defaults;
  }

  public GroupId groupOf(String series) {
    return GroupId.of(series, of(series).get(GROUP).orElse(null));
  }

  public boolean screens(String series) {
    return of(series).get(PriceSettings.SCREEN);
  }

  public PriceSettings pricesOf(String series) {
    return PriceSettings.of(of(series));
  }

  /** Text that changes whenever any series' group could; empty where there are no groups. */
  public String grouping() {
    if (all().allMatch(each -> each.get(GROUP).isEmpty())) {
      return "";
    }
    return Stream.concat(
            overrides.stream().map(each -> each.glob.pattern() + "\0" + groupName(each.settings)),
            Stream.of(groupName(defaults)))
        .collect(Collectors.joining("\n", "groups\n", ""));
  }

  private static String groupName(PoolSettings settings) {
    return settings.get(GROUP).orElse("");
  }

  /** The least {@code idle} that is set for any series. */
  public Optional<Duration> shortestIdle() {
    return all()
        .map(each -> each.get(IDLE))
        .filter(idle -> !idle.isZero())
        .min(Duration::compareTo);
  }

  private Stream<PoolSettings> all() {
    return Stream.concat(Stream.of(defaults), overrides.stream().map(SeriesOverride::settings));
  }
}
