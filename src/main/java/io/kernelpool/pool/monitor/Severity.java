package io.kernelpool.pool.monitor;

import java.util.Locale;

/** Whether someone should act on an alert. */
public enum Severity {
  /** It concerns what is published, its prices, or a round's disagreement. */
  ACTION,
  /**
   * It concerns one member, which the pool may well make up for, or a disagreement that is no cause
   * for alarm.
   */
  INFO;

  public static Severity of(boolean concernsOneMember) {
    return concernsOneMember ? INFO : ACTION;
  }

  /** The stable code that users see. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }
}
