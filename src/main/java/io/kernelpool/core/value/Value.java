package io.kernelpool.core.value;

import java.util.Arrays;
import java.util.List;

/** What happened. */
public sealed interface Value {
  Shape shape();

  /** A new array of the numbers in it: one for a scalar, none for a label. */
  double[] toArray();

  /** A number. */
  record Scalar(double number) implements Value {
    public Scalar {
      // Adding zero turns -0.0 into 0.0, so that equal numbers are equal values.
      number = Require.number("value", number) + 0.0;
    }

    @Override
    public double[] toArray() {
      return new double[] {number};
    }

    @Override
    public Shape shape() {
      return Shape.SCALAR;
    }
  }

  /** Several numbers observed together. */
  record Vector(List<Double> numbers) implements Value {
    public Vector {
      double[] checked = Require.numbers("value", unboxed(numbers));
      numbers = Arrays.stream(checked).map(number -> number + 0.0).boxed().toList();
    }

    public static Vector of(double... numbers) {
      return new Vector(Arrays.stream(numbers).boxed().toList());
    }

    @Override
    public double[] toArray() {
      return unboxed(numbers);
    }

    @Override
    public Shape shape() {
      return Shape.vector(numbers.size());
    }

    private static double[] unboxed(List<Double> numbers) {
      return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  /** A category. */
  record Label(String label) implements Value {
    @Override
    public double[] toArray() {
      return new double[0];
    }

    @Override
    public Shape shape() {
      return Shape.LABEL;
    }
  }
}
