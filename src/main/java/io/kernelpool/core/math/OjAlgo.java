package io.kernelpool.core.math;

/** The linear algebra library. */
public final class OjAlgo {
  private OjAlgo() {}

  /** Call before any use, or it prints a notice about unknown hardware to standard output. */
  public static void silence() {
    System.setProperty("shut.up.ojAlgo", "true");
  }
}
