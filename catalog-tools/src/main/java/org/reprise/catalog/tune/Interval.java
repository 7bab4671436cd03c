package org.reprise.catalog.tune;

import java.util.Optional;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;

/** An estimate with its 95% interval. */
public record Interval(double value, double low, double high) {
  private static final double TAIL = 0.025;

  /** A share, with Wilson's interval; empty without trials. */
  public static Optional<Interval> share(int successes, int trials) {
    if (trials == 0) {
      return Optional.empty();
    }
    ConfidenceInterval wilson =
        IntervalUtils.getWilsonScoreInterval(trials, successes, 1 - 2 * TAIL);
    return Optional.of(
        new Interval(
            (double) successes / trials,
            Math.max(0, wilson.getLowerBound()),
            Math.min(1, wilson.getUpperBound())));
  }

  /**
   * How many false events one run has, from those counted in some copies of it that hold no true
   * ones. The interval is Garwood's for the mean, widened by the scatter of a single run about it.
   */
  public static Interval falseEvents(long count, int copies) {
    double least =
        count == 0
            ? 0
            : new ChiSquaredDistribution(2.0 * count).inverseCumulativeProbability(TAIL)
                / 2
                / copies;
    double most =
        new ChiSquaredDistribution(2.0 * count + 2).inverseCumulativeProbability(1 - TAIL)
            / 2
            / copies;
    return new Interval(
        (double) count / copies,
        least == 0 ? 0 : new PoissonDistribution(least).inverseCumulativeProbability(TAIL),
        Math.max(most, new PoissonDistribution(most).inverseCumulativeProbability(1 - TAIL)));
  }

  public Interval over(double divisor) {
    return new Interval(value / divisor, low / divisor, high / divisor);
  }
}
