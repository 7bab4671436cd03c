package org.reprise.catalog.relocate;

import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Statistics that outliers do not move. */
public final class Robust {
  private static final double NORMAL_MAD = 0.6745;

  /** At this many standard deviations a residual has half of its weight. */
  private static final double HALF_TRUST = 4;

  private Robust() {}

  /** NaN of no values. */
  public static double median(double[] values) {
    return new Median().evaluate(values);
  }

  /** The standard deviation of normal residuals, from their sizes. */
  static double scale(double[] sizes) {
    return median(sizes) / NORMAL_MAD;
  }

  /** Nearly 1 out to two standard deviations, and nearly 0 beyond eight. */
  static double trust(double deviations) {
    return 1 / (1 + Math.pow(deviations / HALF_TRUST, 4));
  }
}
