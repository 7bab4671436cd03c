package org.reprise.dsp.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  /** Noise passes this too seldom to change a sum. */
  private static final float LOUD = 3.3f;

  /** Fewer independent values give no mean that is fit to be subtracted. */
  private static final int FEWEST_VALUES = 8;

  private static final int MOST_VALUES = 4096;

  /** The values are held this much too high, since a maximum is cheaper among positive ones. */
  static final float RAISED = 16;

  /** Lags at a time, which stay in the nearest cache through all steps. */
  private static final int PIECE = 2048;

  /** What noise gives after the running maximum. */
  public record Level(double mean, double spread) {
    /** A height, in standard deviations of the trace, as a term of zero mean and unit variance. */
    public double standardised(double sigmas) {
      return (softened(sigmas) - mean) / spread;
    }

    /** That of a slightly wider or narrower maximum, by Gumbel's law. */
    Level widened(double factor) {
      return new Level(mean + Math.sqrt(6) / Math.PI * spread * Math.log(factor), spread);
    }
  }

  private final int tolerance;
  private final boolean either;
  private final Tolerance sampling;
  private final List<Span> segments = new ArrayList<>();
  private float[] values = new float[0];
  private float[] piece;
  private float[] spare;

  /** The tolerance is in samples either way. With {@code either}, negative peaks count too. */
  public TolerantTrace(int tolerance, boolean either) {
    this(tolerance, either, Tolerance.exact(tolerance));
  }

  /**
   * For the lags or the cells of a sum. Either way the level is sampled at the places where a first
   * pass has cells, so that one pass and two agree.
   */
  public static TolerantTrace of(Tolerance tolerance, boolean either) {
    return tolerance.isRough()
        ? new TolerantTrace(tolerance.cells(), either)
        : new TolerantTrace(tolerance.lags(), either, Tolerance.rough(tolerance.lags()));
  }

  private TolerantTrace(int tolerance, boolean either, Tolerance sampling) {
    this.sampling = sampling;
    this.tolerance = tolerance;
    this.either = either;
    this.piece = new float[PIECE + 2 * tolerance];
    this.spare = new float[piece.length];
  }

  private static double softened(double sigmas) {
    return sigmas > KNEE ? KNEE * (1 + Math.log(sigmas / KNEE)) : sigmas;
  }

  /** Takes a trace times a sign. Empty if it is too short or flat to be a term. */
  public Optional<Level> load(float[] trace, NoiseLevel noise, int sign) {
    take(trace, noise, sign);
    return level();
  }

  /** The same for a trace whose level is known. */
  void take(float[] trace, NoiseLevel noise, int sign) {
    if (values.length < trace.length) {
      values = new float[trace.length];
    }
    segments.clear();
    for (NoiseLevel.Block block : noise.blocks()) {
      Span lags = block.lags();

      int last = segments.size() - 1;
      if (last >= 0 && segments.get(last).to() == lags.from()) {
        segments.set(last, new Span(segments.get(last).from(), lags.to()));
      } else {
        segments.add(lags);
      }
    }
    int block = 0;
    for (Span segment : segments) {
      for (int from = segment.from(); from < segment.to(); from += PIECE) {
        Span lags = new Span(from, Math.min(from + PIECE, segment.to()));
        Span read = new Span(lags.from() - tolerance, lags.to() + tolerance);
        while (noise.blocks().get(block).lags().to() <= Math.max(segment.from(), read.from())) {
          block++;
        }
        fill(
            trace,
            noise.blocks().subList(block, noise.blocks().size()),
            sign,
            read,
            read.within(segment));
        widen(lags);
      }
    }
  }

  /** The piece gets the softened heights at some lags, of which a part has values. */
  private void fill(float[] trace, List<NoiseLevel.Block> blocks, int sign, Span lags, Span real) {
    Simd simd = Simd.best();
    int from = real.from() - lags.from();
    int to = real.to() - lags.from();
    Arrays.fill(piece, 0, from, RAISED - KNEE);
    Arrays.fill(piece, to, lags.length(), RAISED - KNEE);
    for (int b = 0; b < blocks.size() && blocks.get(b).lags().from() < real.to(); b++) {
      Span own = blocks.get(b).lags().within(real);
      simd.scale(
          trace,
          own.from(),
          (float) (sign / blocks.get(b).sigma()),
          RAISED,
          piece,
          own.from() - lags.from(),
          own.length());
    }
    for (int i = from; either && i < to; i++) {
      piece[i] = RAISED + Math.abs(piece[i] - RAISED);
    }
    for (int i = simd.firstAbove(piece, from, to, RAISED + KNEE, false);
        i < to;
        i = simd.firstAbove(piece, i + 1, to, RAISED + KNEE, false)) {
      piece[i] = RAISED + (float) softened(piece[i] - RAISED);
    }
  }

  /** Each pass quadruples the run of samples that a value is the highest of. */
  private void widen(Span lags) {
    int wanted = 2 * tolerance + 1;
    int width = 1;
    for (; 4 * width < wanted; width *= 4) {
      Simd.best()
          .highestOfFour(piece, width, 3 * width, spare, 0, lags.length() + wanted - 4 * width);
      float[] done = spare;
      spare = piece;
      piece = done;
    }
    Simd.best().highestOfFour(piece, width, wanted - width, values, lags.from(), lags.length());
  }

  private Optional<Level> level() {
    int cell = sampling.cell();
    int step =
        cell
            * Math.max(
                sampling.cells() + 1,
                segments.stream().mapToInt(Span::length).sum() / cell / MOST_VALUES);
    int count = 0;
    double sum = 0;
    double squares = 0;
    for (Span segment : segments) {
      int first = (segment.from() + cell - 1) / cell * cell + cell / 2;
      for (int i = first; i < segment.to(); i += step, count++) {
        double value = values[i] < RAISED + NOISE_LIMIT ? values[i] - RAISED : NOISE_LIMIT;
        sum += value;
        squares += value * value;
      }
    }
    double spread = Math.sqrt((squares - sum * sum / count) / (count - 1));
    return count >= FEWEST_VALUES && spread > 0.1
        ? Optional.of(new Level(sum / count, spread))
        : Optional.empty();
  }

  /**
   * For a trace in cells, whose tolerance may lie up to a cell off the exact one: lets the loud
   * values reach one further. A peak that rests on a few of them then loses none.
   */
  public void spreadLoud() {
    Simd simd = Simd.best();
    for (Span segment : segments) {
      int from = simd.firstAbove(values, segment.from(), segment.to(), RAISED + LOUD, false);
      while (from < segment.to()) {
        int to = from;
        while (to < segment.to() && values[to] > RAISED + LOUD) {
          to++;
        }
        float[] loud = Arrays.copyOfRange(values, from, to);
        for (int i = from; i < to; i++) {
          for (int k = Math.max(segment.from(), i - 1); k < Math.min(segment.to(), i + 2); k++) {
            values[k] = Math.max(values[k], loud[i - from]);
          }
        }
        from =
            simd.firstAbove(
                values, Math.min(segment.to(), to + 1), segment.to(), RAISED + LOUD, false);
      }
    }
  }

  /** The skewness of a term in normal noise; that of a maximum changes little with its width. */
  double skewness() {
    return either ? 0.7 : tolerance > 0 ? 0.4 : 0;
  }

  /** Each {@link #RAISED}. */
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
