package io.kernelpool.core.score;

/** The kernels' definitions as double loops: slow, and plainly right. */
public final class PlainKernels {
  private PlainKernels() {}

  /** E‖X − Y‖ for weighted draws. */
  public static double meanDistance(
      double[][] a, double[] weightsA, double[][] b, double[] weightsB) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double row = 0;
      for (int j = 0; j < b.length; j++) {
        double square = 0;
        for (int axis = 0; axis < a[i].length; axis++) {
          square += (a[i][axis] - b[j][axis]) * (a[i][axis] - b[j][axis]);
        }
        row += weightsB[j] * Math.sqrt(square);
      }
      sum += weightsA[i] * row;
    }
    return sum;
  }
}
