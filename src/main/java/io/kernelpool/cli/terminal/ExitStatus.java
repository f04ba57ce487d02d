package io.kernelpool.cli.terminal;

/** How a command ended. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_USAGE = 2;
  static final int SOME_REJECTED = 3;

  private ExitStatus() {}
}
