package io.kernelpool.core.distribution;

import io.kernelpool.core.value.Shape;

/**
 * A probabilistic forecast. Types that users can send keep their parameters as sent, so that
 * writing one out and reading it back changes no digit of any result.
 */
public sealed interface Distribution permits ScalarDistribution, VectorSample, Categorical {
  Shape shape();

  /** How many numbers it takes to state this distribution. */
  int numbers();
}
