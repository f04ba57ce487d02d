package io.kernelpool.core.bytes;

/** Stored state could not be read. No event is to blame, so none is rejected: processing stops. */
public final class StoreFailure extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public StoreFailure(String message) {
    super(message);
  }

  public StoreFailure(RuntimeException cause) {
    super(cause.getMessage(), cause);
  }

  /** What the store itself threw, which its driver may know how to recover from. */
  public RuntimeException original() {
    return getCause() instanceof RuntimeException cause ? cause : this;
  }
}
