package io.kernelpool.core.id;

import java.util.regex.Pattern;

/**
 * A pattern for whole names, where {@code *} is any text, slashes included, and {@code ?} any one
 * character.
 */
public record Glob(Pattern pattern) {
  public static Glob of(String glob) {
    String regex = Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    return new Glob(Pattern.compile(regex, Pattern.DOTALL));
  }

  public boolean matches(String name) {
    return pattern.matcher(name).matches();
  }
}
