package org.reprise.catalog.relocate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits the readings of one family. A constant per path takes the place of differencing: it removes
 * what the model has wrong between family and station. Events and constants are fitted in turn, so
 * time and memory grow only as the readings do. Delays cannot move a family as a whole, so its
 * centroid stays.
 */
final class Inversion {
  private static final int LINEARISATIONS = 10;
  private static final int MOST_SWEEPS = 300;
  private static final int RESAMPLING_SWEEPS = 5;
  private static final double SETTLED_SECONDS = 1e-6;
  private static final double LONGEST_STEP_KM = 20;

  /** The error of a usual reading is taken as this when there are too few residuals to tell. */
  private static final double ASSUMED_SECONDS = 0.03;

  private static final double LEAST_SECONDS = 0.001;
  private static final int LEAST_FREEDOM = 4;

  /** In standard deviations. */
  private static final double STRANGER = 10;

  final List<Unknowns> sources;
  private final Rays rays;
  private final double[] constants;
  private final int[] onPath;
  private final double usualWeight;

  Inversion(List<Unknowns> sources, Rays rays) {
    this.sources = sources;
    this.rays = rays;
    this.constants = new double[1 + readings().mapToInt(Reading::path).max().orElse(0)];
    this.onPath = new int[constants.length];
    readings().forEach(reading -> onPath[reading.path()]++);
    this.usualWeight = Robust.median(readings().mapToDouble(Reading::weight).toArray());
  }

  private Stream<Reading> readings() {
    return sources.stream().flatMap(source -> source.readings.stream());
  }

  /** Every source must have been linearised once. */
  void run() {
    for (int round = 0; round < LINEARISATIONS; round++) {
      double[][] steps =
          fit(
              sources.stream().map(source -> source.misfit).toArray(double[][]::new),
              constants,
              MOST_SWEEPS);
      for (int s = 0; s < steps.length; s++) {
        Unknowns source = sources.get(s);
        double share = Math.min(1, LONGEST_STEP_KM / Math.sqrt(Unknowns.dot(steps[s], steps[s])));
        for (int i = 0; i < steps[s].length; i++) {
          source.shift[i] += share * steps[s][i];
          for (int r = 0; r < source.misfit.length; r++) {
            source.misfit[r] -= share * steps[s][i] * source.slopes[r][i];
          }
        }
      }
      if (round >= 2) {
        reweigh();
      }
      sources.forEach(source -> source.linearise(rays));
    }
  }

  /** The linear problem: each source's step. The constants are updated in place. */
  private double[][] fit(double[][] data, double[] constants, int sweeps) {
    double[][] steps = new double[data.length][sources.get(0).shift.length];
    for (int sweep = 0;
        sweep < sweeps && (fitConstants(data, steps, constants) > SETTLED_SECONDS || sweep == 0);
        sweep++) {
      double[] mean = new double[steps[0].length];
      for (int s = 0; s < steps.length; s++) {
        steps[s] = sources.get(s).step(data[s], constants);
        for (int i = 0; i < mean.length; i++) {
          mean[i] += steps[s][i] / steps.length;
        }
      }
      for (double[] step : steps) {
        Arrays.setAll(step, i -> step[i] - mean[i]);
      }
    }
    return steps;
  }

  /** Returns the largest change. */
  private double fitConstants(double[][] data, double[][] steps, double[] constants) {
    double[] sums = new double[constants.length];
    double[] weights = new double[constants.length];
    for (int s = 0; s < steps.length; s++) {
      Unknowns source = sources.get(s);
      for (int r = 0; r < data[s].length; r++) {
        int path = source.readings.get(r).path();
        sums[path] += source.weights[r] * (data[s][r] - Unknowns.dot(source.slopes[r], steps[s]));
        weights[path] += source.weights[r];
      }
    }
    double change = 0;
    for (int path = 0; path < sums.length; path++) {
      double constant = weights[path] > 0 ? sums[path] / weights[path] : 0;
      change = Math.max(change, Math.abs(constant - constants[path]));
      constants[path] = constant;
    }
    return change;
  }

  double residualSeconds(Unknowns source, int r) {
    return source.misfit[r] - constants[source.readings.get(r).path()];
  }

  /**
   * A reading's residual at unit weight, enlarged by what the fit absorbed; NaN if that is nearly
   * all.
   */
  private double standardised(Unknowns source, int r) {
    double free = (1 - source.leverage(r)) * (1 - 1.0 / onPath[source.readings.get(r).path()]);
    return free < 0.01 || source.weights[r] == 0
        ? Double.NaN
        : residualSeconds(source, r) * Math.sqrt(source.readings.get(r).weight() / free);
  }

  /** Those of the readings that are not outliers. */
  private DoubleStream standardised(Unknowns source) {
    return IntStream.range(0, source.misfit.length)
        .filter(r -> source.weights[r] > 0.1 * source.readings.get(r).weight())
        .mapToDouble(r -> standardised(source, r))
        .filter(Double::isFinite);
  }

  /**
   * An event far from the rest fits worse at every station, so its own scatter counts as well as
   * the family's.
   */
  private void reweigh() {
    double family =
        Robust.scale(sources.stream().flatMapToDouble(this::standardised).map(Math::abs).toArray());
    for (Unknowns source : sources) {
      double[] sizes =
          IntStream.range(0, source.misfit.length)
              .mapToDouble(r -> Math.abs(standardised(source, r)))
              .toArray();
      double scale =
          Math.max(LEAST_SECONDS * Math.sqrt(usualWeight), Math.max(family, Robust.scale(sizes)));
      // Telling which reading is wrong takes two more than the unknowns.
      if (sizes.length >= source.shift.length + 2 && Double.isFinite(scale)) {
        Arrays.setAll(
            source.weights,
            r ->
                source.readings.get(r).weight()
                    * (Double.isNaN(sizes[r])
                        ? 1
                        : Math.max(1e-3, Robust.trust(sizes[r] / scale))));
      }
    }
  }

  /**
   * The residuals to draw from. With few of them their scatter is itself uncertain, and is widened
   * as Student's t is.
   */
  private double[] pool() {
    double freedom =
        sources.stream().mapToInt(source -> source.misfit.length - source.shift.length).sum()
            - Arrays.stream(onPath).filter(n -> n > 0).count()
            + sources.get(0).shift.length;
    double[] all = sources.stream().flatMapToDouble(this::standardised).toArray();
    // A false event with too few readings to reweigh must not widen the errors of the others.
    double limit = STRANGER * Robust.scale(Arrays.stream(all).map(Math::abs).toArray());
    double[] residuals = Arrays.stream(all).filter(r -> Math.abs(r) <= limit).toArray();
    if (freedom < LEAST_FREEDOM) {
      return new double[] {Math.max(ASSUMED_SECONDS * Math.sqrt(usualWeight), rms(residuals))};
    }
    double least = LEAST_SECONDS * Math.sqrt(usualWeight);
    return rms(residuals) < least
        ? new double[] {least}
        : Arrays.stream(residuals).map(r -> r * Math.sqrt(freedom / (freedom - 2))).toArray();
  }

  private static double rms(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(v -> v * v).average().orElse(0));
  }

  /** The standard deviation of a reading of unit weight. */
  double scatter() {
    return rms(pool());
  }

  /**
   * By source, the standard error of each unknown, from fitting residuals drawn anew with random
   * signs.
   */
  double[][] errors(int resamples) {
    double[] pool = pool();
    SplittableRandom random = new SplittableRandom(1);
    double[][] squares = new double[sources.size()][sources.get(0).shift.length];
    for (int resample = 0; resample < resamples; resample++) {
      double[][] noise =
          sources.stream()
              .map(
                  source ->
                      source.readings.stream()
                          .mapToDouble(
                              reading ->
                                  pool[random.nextInt(pool.length)]
                                      * (random.nextBoolean() ? 1 : -1)
                                      / Math.sqrt(reading.weight()))
                          .toArray())
              .toArray(double[][]::new);
      double[][] steps =
          fit(
              noise,
              new double[constants.length],
              sources.size() < 100 ? MOST_SWEEPS : RESAMPLING_SWEEPS);
      for (int s = 0; s < steps.length; s++) {
        for (int i = 0; i < steps[s].length; i++) {
          squares[s][i] += steps[s][i] * steps[s][i] / resamples;
        }
      }
    }
    double scatter = rms(pool);
    // An event that fits worse than its family has errors larger in proportion.
    return IntStream.range(0, squares.length)
        .mapToObj(
            s -> {
              double worse = Math.max(1, rms(standardised(sources.get(s)).toArray()) / scatter);
              return Arrays.stream(squares[s]).map(square -> worse * Math.sqrt(square)).toArray();
            })
        .toArray(double[][]::new);
  }
}
