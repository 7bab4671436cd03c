package org.reprise.dsp.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;

/**
 * A correlation trace as a term of a {@link NetworkSum}: over its noise level, and at each lag the
 * highest value within a tolerance. The tolerance is what lets an event lie off its master. One
 * trace at a time, in a buffer that is reused.
 */
public final class TolerantTrace {
  /**
   * Above this many standard deviations a value grows only as its logarithm, so that no glitch
   * makes a sum alone.
   */
  private static final float KNEE = 5;

  /** Values above this are signals, and are kept from the mean and the spread. */
  private static final float NOISE_LIMIT = 4;

  /** Fewer independent values give no mean that is fit to be subtracted. */
  private static final int FEWEST_VALUES = 8;

  private static final int MOST_VALUES = 4096;

  /** What noise gives after the running maximum. */
  public record Level(double mean, double spread) {
    /** A height, in standard deviations of the trace, as a term of zero mean and unit variance. */
    public double standardised(double sigmas) {
      return (softened(sigmas) - mean) / spread;
    }
  }

  private final int tolerance;
  private final boolean either;
  private final List<Span> segments = new ArrayList<>();
  private float[] values = new float[0];
  private float[] work = new float[0];

  /** The tolerance is in samples either way. With {@code either}, negative peaks count too. */
  public TolerantTrace(int tolerance, boolean either) {
    this.tolerance = tolerance;
    this.either = either;
  }

  private static double softened(double sigmas) {
    return sigmas > KNEE ? KNEE * (1 + Math.log(sigmas / KNEE)) : sigmas;
  }

  /** Takes a trace times a sign. Empty if it is too short or flat to be a term. */
  public Optional<Level> load(Trace trace, NoiseLevel noise, int sign) {
    if (values.length < trace.values().length) {
      values = new float[trace.values().length];
      work = new float[values.length + 2 * tolerance];
    }
    segments.clear();
    for (NoiseLevel.Block block : noise.blocks()) {
      Span lags = block.lags();
      Simd.best()
          .scale(
              trace.values(),
              lags.from(),
              (float) (sign / block.sigma()),
              values,
              lags.from(),
              lags.length());
      int last = segments.size() - 1;
      if (last >= 0 && segments.get(last).to() == lags.from()) {
        segments.set(last, new Span(segments.get(last).from(), lags.to()));
      } else {
        segments.add(lags);
      }
    }
    segments.forEach(this::widen);
    return level();
  }

  private void widen(Span segment) {
    Simd simd = Simd.best();
    for (int i = segment.from(); either && i < segment.to(); i++) {
      values[i] = Math.abs(values[i]);
    }
    for (int i = simd.firstAbove(values, segment.from(), segment.to(), KNEE, false);
        i < segment.to();
        i = simd.firstAbove(values, i + 1, segment.to(), KNEE, false)) {
      values[i] = (float) softened(values[i]);
    }
    int padded = segment.length() + 2 * tolerance;
    Arrays.fill(work, 0, tolerance, -KNEE);
    System.arraycopy(values, segment.from(), work, tolerance, segment.length());
    Arrays.fill(work, padded - tolerance, padded, -KNEE);
    // Each pass doubles the run of samples that a value is the highest of.
    for (int width = 1, wanted = 2 * tolerance + 1; width < wanted; ) {
      int shift = Math.min(width, wanted - width);
      simd.maxWithLater(work, 0, padded - shift, shift);
      width += shift;
    }
    System.arraycopy(work, 0, values, segment.from(), segment.length());
  }

  private Optional<Level> level() {
    int step =
        Math.max(tolerance + 1, segments.stream().mapToInt(Span::length).sum() / MOST_VALUES);
    int count = 0;
    double sum = 0;
    double squares = 0;
    for (Span segment : segments) {
      for (int i = segment.from(); i < segment.to(); i += step, count++) {
        double value = Math.min(NOISE_LIMIT, values[i]);
        sum += value;
        squares += value * value;
      }
    }
    double spread = Math.sqrt((squares - sum * sum / count) / (count - 1));
    return count >= FEWEST_VALUES && spread > 0.1
        ? Optional.of(new Level(sum / count, spread))
        : Optional.empty();
  }

  /** The skewness of a term in normal noise; that of a maximum changes little with its width. */
  double skewness() {
    return either ? 0.7 : tolerance > 0 ? 0.4 : 0;
  }

  float[] values() {
    return values;
  }

  /** The lags at which the trace has values. */
  List<Span> segments() {
    return segments;
  }

  public boolean takesEitherSign() {
    return either;
  }
}
