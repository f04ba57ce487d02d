package io.kernelpool.core.input;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Times;
import java.time.Duration;

/** The sizes past which an event is refused, so that no one event can stall the service. */
public final class Limits {
  public static final int MEMBERS = 200;
  public static final int NUMBERS_IN_FORECAST = 200_000;
  public static final int NUMBERS_IN_ROUND = 2_000_000;
  public static final int NORMAL_COMPONENTS = 2_000;
  public static final int ENERGY_DRAWS = 60_000;
  public static final int EVENT_BYTES = 8 << 20;
  public static final int NAME_LENGTH = 256;
  public static final int OPEN_ROUNDS = 50_000;
  public static final int WAITING_OUTCOMES = 200_000;

  /** Past this, a group's oldest closed bar stops waiting for its turn. */
  public static final int QUEUED_BARS = 50_000;

  /** What one round may take, as estimated from its sizes. */
  public static final int WORK_SECONDS = 10;

  /** Keeps a round's pooled labels within one Kafka record. */
  public static final int LABEL_BYTES_IN_ROUND = 24 << 20;

  public static final Duration AHEAD_OF_CLOCK = Duration.ofDays(1);

  private Limits() {}

  public static void require(String field, long amount, long limit, String unit) {
    if (amount > limit) {
      throw Reason.TOO_LARGE.because(field, amount + " " + unit + " is over the limit of " + limit);
    }
  }

  /** A series, target, member or label. */
  public static String name(String field, String name) {
    if (name.isBlank()) {
      throw Reason.INVALID.because(field, "must not be empty");
    }
    require(field, name.codePointCount(0, name.length()), NAME_LENGTH, "characters");
    for (int at = 0; at < name.length(); ) {
      int character = name.codePointAt(at);
      // Half a surrogate pair can't be written as UTF-8, so two such names could become one.
      if (character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE) {
        throw Reason.INVALID.because(field, "is not valid Unicode text");
      }
      at += Character.charCount(character);
    }
    return name;
  }

  /** Refuses an event dated so far ahead that it would drag its series' clock along. */
  public static void requireNotAhead(Input event, long now) {
    if (event.time() > now + AHEAD_OF_CLOCK.toMillis()) {
      throw Reason.INVALID.because(
          InputKind.of(event).timeField(),
          Times.format(event.time()) + " is more than a day ahead of the clock");
    }
  }
}
