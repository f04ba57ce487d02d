package io.kernelpool.core.setting;

import io.kernelpool.core.error.Reason;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** The checks that several settings share. */
public final class Checks {
  private Checks() {}

  public static Setting.Check<Integer> between(int least, int most) {
    return (key, value) -> {
      if (value < least || value > most) {
        throw Reason.INVALID.because(
            key, "must be from " + least + " to " + most + ", not " + value);
      }
      return value;
    };
  }

  public static Double nonNegative(String key, Double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw Reason.INVALID.because(key, "must be 0 or more, not " + value);
    }
    return value;
  }

  /** Short enough to add to any time without overflow. */
  public static Duration span(String key, Duration value) {
    if (value.isNegative() || value.toDays() > 10_000_000) {
      throw Reason.INVALID.because(key, "must be from 0 to 10000000d");
    }
    return value;
  }

  public static String oneOf(String key, String value, List<String> known) {
    if (!known.contains(value)) {
      throw Reason.INVALID.because(
          key, "'" + value + "' is not one of " + String.join(", ", known));
    }
    return value;
  }

  public static List<String> distinct(String key, List<String> names) {
    if (Set.copyOf(names).size() < names.size()) {
      throw Reason.INVALID.because(key, "lists a name twice");
    }
    return List.copyOf(names);
  }
}
