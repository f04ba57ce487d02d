package io.kernelpool.pool.solver;

import io.kernelpool.core.math.OjAlgo;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/**
 * A {@link QuadraticProgram} by ojAlgo's ConvexSolver, whose classes load only when it is needed.
 */
final class LibrarySolver {
  static {
    OjAlgo.silence();
  }

  private LibrarySolver() {}

  /** It minimises ½ w′Qw − c′w for Aw ≤ b, so the signs are turned. */
  static double[] solve(double[][] quadratic, double[] linear) {
    int size = linear.length;
    R064Store ones = R064Store.FACTORY.make(1, size);
    ones.fillAll(1.0);
    R064Store negatedIdentity = R064Store.FACTORY.make(size, size);
    negatedIdentity.fillDiagonal(-1.0);
    Optimisation.Options options = new Optimisation.Options();
    options.sparse = false;
    options.iterations_abort = 10 * size;
    Optimisation.Result result =
        ConvexSolver.newBuilder()
            .objective(
                RawStore.wrap(quadratic), R064Store.FACTORY.column(Vectors.affine(linear, 0, -1)))
            .equalities(ones, R064Store.FACTORY.column(1.0))
            .inequalities(negatedIdentity, R064Store.FACTORY.make(size, 1))
            .build(options)
            .solve(Optimisation.Result.of(Optimisation.State.FEASIBLE, Vectors.even(size)));
    double[] weights = new double[size];
    Arrays.setAll(
        weights,
        i -> result.doubleValue(i) > QuadraticProgram.NEGLIGIBLE ? result.doubleValue(i) : 0);
    double total = Vectors.sum(weights);
    return total > 0 && Double.isFinite(total) ? Vectors.normalised(weights) : Vectors.even(size);
  }
}
