package io.kernelpool.cli;

/** How a command ended. */
final class ExitStatus {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;
  static final int SOME_REJECTED = 3;

  private ExitStatus() {}
}
