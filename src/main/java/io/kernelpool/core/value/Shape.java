package io.kernelpool.core.value;

/**
 * The kind of outcome that a series has.
 *
 * @param dimension how many numbers an outcome holds: 1 for a scalar, 0 for a label
 */
public record Shape(Kind kind, int dimension) {
  public static final Shape SCALAR = new Shape(Kind.SCALAR, 1);
  public static final Shape LABEL = new Shape(Kind.LABEL, 0);

  /** A number, an array of numbers, or a category. */
  public enum Kind {
    SCALAR,
    VECTOR,
    LABEL
  }

  public static Shape vector(int dimension) {
    return new Shape(Kind.VECTOR, dimension);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case SCALAR -> "numbers";
      case VECTOR -> "vectors of length " + dimension;
      case LABEL -> "category labels";
    };
  }
}
