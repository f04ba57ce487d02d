package io.kernelpool.core.error;

/** A user's input can't be used. The message names the field and the cause. */
public final class RefusedException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  private final String message;

  RefusedException(Reason reason, String message) {
    this.reason = reason;
    this.message = message;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return message;
  }

  /** The same refusal, with its field named as a part of {@code parent}. */
  public RefusedException within(String parent) {
    return prefixed(parent + ".");
  }

  /** The same refusal, with more of its field's path in front. */
  public RefusedException prefixed(String path) {
    return new RefusedException(reason, path + message);
  }
}
