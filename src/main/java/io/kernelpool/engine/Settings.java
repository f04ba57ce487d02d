package io.kernelpool.engine;

import io.kernelpool.pool.PoolSettings;
import java.util.List;
import java.util.regex.Pattern;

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
    return overrides.stream()
        .filter(each -> each.pattern.matcher(series).matches())
        .map(SeriesOverride::settings)
        .findFirst()
        .orElse(defaults);
  }
}
