package org.reprise.catalog.relocate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;

/** One event during the inversion: where it stands, and its equations linearised there. */
final class Unknowns {
  /** A direction that the stations see this much less well than another is not seen at all. */
  private static final double SINGULAR = 1e-10;

  final int event;
  final CatalogEvent start;
  final List<Reading> readings;

  /** From the start: origin time in seconds, then km east, north, and down if depth is free. */
  final double[] shift;

  /** By reading: observed minus predicted, the path's constant still in it. */
  double[] misfit = new double[0];

  double[] weights;
  double[][] slopes = new double[0][];

  /** The inverse of the normal matrix. */
  double[][] inverse = new double[0][];

  private final double ceilingKm;

  Unknowns(int event, CatalogEvent start, List<Reading> readings, int unknowns, double ceilingKm) {
    this.ceilingKm = ceilingKm;
    this.event = event;
    this.start = start;
    this.readings = readings;
    this.shift = new double[unknowns];
    this.weights = readings.stream().mapToDouble(Reading::weight).toArray();
  }

  GeoPoint epicentre() {
    return start.epicentre().moved(shift[1], shift[2]);
  }

  double depthKm() {
    return shift.length > 3
        ? Math.max(Math.min(ceilingKm, start.depthKm()), start.depthKm() + shift[3])
        : start.depthKm();
  }

  /** Returns false if the readings leave some direction open. */
  boolean linearise(Rays rays) {
    GeoPoint at = epicentre();
    misfit = new double[readings.size()];
    slopes = new double[readings.size()][shift.length];
    double[][] normal = new double[shift.length][shift.length];
    for (int r = 0; r < misfit.length; r++) {
      Reading reading = readings.get(r);
      Rays.Ray ray = rays.from(at, depthKm(), reading.station(), reading.phase()).orElse(null);
      if (ray == null) {
        weights[r] = 0;
        continue;
      }
      misfit[r] = reading.seconds() - ray.seconds() - shift[0];
      slopes[r] = Arrays.copyOf(ray.slopes(), shift.length);
      for (int i = 0; i < shift.length; i++) {
        for (int j = 0; j < shift.length; j++) {
          normal[i][j] += weights[r] * slopes[r][i] * slopes[r][j];
        }
      }
    }
    SingularValueDecomposition parts =
        new SingularValueDecomposition(new Array2DRowRealMatrix(normal, false));
    inverse = parts.getSolver().getInverse().getData();
    return parts.getInverseConditionNumber() > SINGULAR;
  }

  /** The step that best fits some data, less the paths' constants. */
  double[] step(double[] data, double[] constants) {
    double[] right = new double[shift.length];
    for (int r = 0; r < data.length; r++) {
      double term = weights[r] * (data[r] - constants[readings.get(r).path()]);
      for (int i = 0; i < right.length; i++) {
        right[i] += term * slopes[r][i];
      }
    }
    double[] step = new double[right.length];
    Arrays.setAll(step, i -> dot(inverse[i], right));
    return step;
  }

  /** The share of a reading's error that the fit absorbs. */
  double leverage(int r) {
    return weights[r]
        * IntStream.range(0, shift.length)
            .mapToDouble(i -> slopes[r][i] * dot(inverse[i], slopes[r]))
            .sum();
  }

  /** The error along the worst horizontal direction, for readings of unit weight and variance. */
  double spreadKm() {
    double half = (inverse[1][1] - inverse[2][2]) / 2;
    return Math.sqrt((inverse[1][1] + inverse[2][2]) / 2 + Math.hypot(half, inverse[1][2]));
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
