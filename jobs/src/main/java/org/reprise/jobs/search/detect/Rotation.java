package org.reprise.jobs.search.detect;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Puts the motion along one direction together from that along others. */
final class Rotation {
  /** Components closer to each other than 30 degrees are a converter's blanks. */
  private static final double LEAST_DETERMINANT = 0.25;

  /** A direction is given up if the components hold less of its energy. */
  private static final double LEAST_SHARE = 0.7;

  private Rotation() {}

  static boolean spans(List<Vector3D> components) {
    return new LUDecomposition(products(components)).getDeterminant() > LEAST_DETERMINANT;
  }

  /** By least squares, for components that {@link #spans} accepts. */
  static Optional<double[]> factors(List<Vector3D> components, Vector3D wanted) {
    RealVector along =
        new ArrayRealVector(components.stream().mapToDouble(wanted::dotProduct).toArray());
    RealVector factors = new LUDecomposition(products(components)).getSolver().solve(along);
    return factors.dotProduct(along) < LEAST_SHARE
        ? Optional.empty()
        : Optional.of(factors.toArray());
  }

  private static RealMatrix products(List<Vector3D> components) {
    return MatrixUtils.createRealMatrix(
        components.stream()
            .map(one -> components.stream().mapToDouble(one::dotProduct).toArray())
            .toArray(double[][]::new));
  }
}
