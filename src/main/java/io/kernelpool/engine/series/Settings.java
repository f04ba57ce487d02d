package io.kernelpool.engine.series;

import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.IDLE;

import io.kernelpool.core.id.GroupId;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pool settings of every series: the first override whose glob matches, else the defaults. */
public record Settings(PoolSettings defaults, List<SeriesOverride> overrides) {
  /** Settings for the series whose whole name matches a pattern. */
  public record SeriesOverride(Pattern pattern, PoolSettings settings) {
    /** In a glob, {@code *} is any text, slashes included, and {@code ?} any one character. */
    public static SeriesOverride ofGlob(String glob, PoolSettings settings) {
      String regex = Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
      return new SeriesOverride(Pattern.compile(regex, Pattern.DOTALL), settings);
    }
  }

  public static Settings of(PoolSettings forAll) {
    return new Settings(forAll, List.of());
  }

  public PoolSettings of(String series) {
    for (SeriesOverride each : overrides) {
      if (each.pattern.matcher(series).matches()) {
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
            overrides.stream().map(each -> each.pattern + "\0" + groupName(each.settings)),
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
