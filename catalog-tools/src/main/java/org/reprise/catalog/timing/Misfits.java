package org.reprise.catalog.timing;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds which of a repeat's delays no origin time and no likely shift of the source explains. Each
 * delay is compared with what the others predict for it, under a normal prior on the shift.
 */
public final class Misfits {
  /** In standard deviations. */
  private static final double SIGNIFICANT = 4.5;

  /** Another culprit that fits within this much chi-square cannot be ruled out. */
  private static final double RIVAL_CHI_SQUARE = 9;

  /**
   * A delay with its standard error.
   *
   * @param eastSeconds how much it changes when the source moves east by one standard deviation of
   *     the prior
   */
  public record Timed(
      double seconds,
      double errorSeconds,
      double eastSeconds,
      double northSeconds,
      double downSeconds) {
    /** Where depth makes no difference between the delays. */
    public Timed(double seconds, double errorSeconds, double eastSeconds, double northSeconds) {
      this(seconds, errorSeconds, eastSeconds, northSeconds, 0);
    }
  }

  /** What a delay is. */
  public enum Verdict {
    /** Within what the others predict. */
    CLEAN,
    /** Off, and no other choice of culprits fits. */
    CLOCK,
    /** Something is off, but a shift of the source lets another delay take the blame as well. */
    AMBIGUOUS
  }

  /**
   * One delay against the sound others.
   *
   * @param limitSeconds a smaller error would pass for noise or for a shift of the source
   */
  public record Finding(
      Verdict verdict, double seconds, double errorSeconds, double limitSeconds) {}

  private record Fit(RealVector solution, RealMatrix covariance, double chiSquare) {}

  private final List<Timed> delays;
  private final double leastSeconds;
  private final BitSet sound = new BitSet();

  private Misfits(List<Timed> delays, double leastSeconds) {
    this.delays = delays;
    this.leastSeconds = leastSeconds;
    sound.set(0, delays.size());
  }

  /** A finding for each of two or more delays. No error under {@code leastSeconds} counts. */
  public static List<Finding> of(List<Timed> delays, double leastSeconds) {
    Misfits misfits = new Misfits(delays, leastSeconds);
    misfits.separate();
    BitSet doubtful = misfits.doubtful();
    return IntStream.range(0, delays.size())
        .mapToObj(
            i ->
                misfits.against(
                    i,
                    doubtful.get(i)
                        ? Verdict.AMBIGUOUS
                        : misfits.sound.get(i) ? Verdict.CLEAN : Verdict.CLOCK))
        .toList();
  }

  private void separate() {
    while (sound.cardinality() > 1) {
      int worst =
          sound.stream().boxed().max(Comparator.comparingDouble(this::excess)).orElseThrow();
      if (excess(worst) <= 1) {
        break;
      }
      sound.clear(worst);
    }
    // Several faults at once can make a sound delay look the worst at first.
    for (int i = 0; i < delays.size(); i++) {
      sound.set(i, sound.get(i) || excess(i) <= 1);
    }
  }

  private double excess(int i) {
    Finding finding = against(i, Verdict.CLEAN);
    return Math.abs(finding.seconds) / finding.limitSeconds;
  }

  private BitSet doubtful() {
    BitSet doubtful = new BitSet();
    double best = fit(sound).chiSquare;
    for (int culprit = sound.nextClearBit(0);
        culprit < delays.size();
        culprit = sound.nextClearBit(culprit + 1)) {
      // Nobody is blamed on the word of a minority.
      doubtful.set(culprit, doubtful.get(culprit) || 2 * sound.cardinality() <= delays.size());
      for (int other : sound.stream().toArray()) {
        BitSet swapped = (BitSet) sound.clone();
        swapped.set(culprit);
        swapped.clear(other);
        if (fit(swapped).chiSquare < best + RIVAL_CHI_SQUARE) {
          doubtful.set(culprit);
          doubtful.set(other);
        }
      }
    }
    return doubtful;
  }

  private Finding against(int i, Verdict verdict) {
    BitSet others = (BitSet) sound.clone();
    others.clear(i);
    if (others.isEmpty()) {
      others.set(0, delays.size());
      others.clear(i);
    }
    Fit fit = fit(others);
    RealVector row = row(i);
    double error =
        Math.sqrt(
            Math.pow(delays.get(i).errorSeconds, 2) + row.dotProduct(fit.covariance.operate(row)));
    return new Finding(
        verdict,
        delays.get(i).seconds - row.dotProduct(fit.solution),
        error,
        Math.max(leastSeconds, SIGNIFICANT * error));
  }

  private RealVector row(int i) {
    return MatrixUtils.createRealVector(
        new double[] {
          1, delays.get(i).eastSeconds, delays.get(i).northSeconds, delays.get(i).downSeconds
        });
  }

  private Fit fit(BitSet used) {
    RealMatrix normal = MatrixUtils.createRealDiagonalMatrix(new double[] {0, 1, 1, 1});
    RealVector right = MatrixUtils.createRealVector(new double[4]);
    double squares = 0;
    for (int i : used.stream().toArray()) {
      double weight = Math.pow(delays.get(i).errorSeconds, -2);
      normal = normal.add(row(i).outerProduct(row(i)).scalarMultiply(weight));
      right = right.add(row(i).mapMultiply(weight * delays.get(i).seconds));
      squares += weight * Math.pow(delays.get(i).seconds, 2);
    }
    RealMatrix covariance = new LUDecomposition(normal).getSolver().getInverse();
    RealVector solution = covariance.operate(right);
    return new Fit(solution, covariance, squares - solution.dotProduct(right));
  }
}
