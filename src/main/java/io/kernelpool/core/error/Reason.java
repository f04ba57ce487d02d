package io.kernelpool.core.error;

/** Why an event can't be used. */
public enum Reason {
  MALFORMED("malformed"),
  INVALID("invalid"),
  MISMATCH("mismatch"),
  TOO_LARGE("too-large"),
  LATE("late"),
  SUSPECT("suspect"),
  EXPIRED("expired"),
  FAILED("failed");

  private final String code;

  Reason(String code) {
    this.code = code;
  }

  /** The stable code that users see. */
  public String code() {
    return code;
  }

  /** A refusal whose message names the field, then the cause. */
  public RefusedException because(String field, String cause) {
    return new RefusedException(this, field + ": " + cause);
  }
}
