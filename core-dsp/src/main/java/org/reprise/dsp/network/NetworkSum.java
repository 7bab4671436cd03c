package org.reprise.dsp.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * One master's correlation traces, lined up by its travel times and added. Each term has zero mean
 * and unit variance in noise, and the sum is divided by the spread of the terms that are there. So
 * a station that starts or stops changes nothing but the sensitivity.
 */
public final class NetworkSum {
  /**
   * A peak of the sum.
   *
   * @param sigmas its height, as the standard deviations of a normal variable that are as unlikely
   * @param perTerm what a term of unit weight and height adds to that
   */
  public record Detection(int index, double sigmas, double perTerm) {}

  private record Term(Span indices, double weight) {}

  private final float[] sum;
  private final List<Term> terms = new ArrayList<>();
  private double skewness;

  public NetworkSum(int length) {
    this.sum = new float[length];
  }

  public int length() {
    return sum.length;
  }

  /** Starts anew. */
  public void clear() {
    Arrays.fill(sum, 0);
    terms.clear();
  }

  /**
   * Adds a trace whose lag 0 belongs at {@code offset}.
   *
   * @param slide moves the trace this much later, and what leaves the end comes in at the start.
   *     Traces that are slid apart agree only by chance.
   */
  public void add(
      TolerantTrace trace, TolerantTrace.Level level, double weight, int offset, int slide) {
    skewness = trace.skewness();
    int shift = slide % sum.length;
    float factor = (float) (weight / level.spread());
    for (Span segment : trace.segments()) {
      Span own =
          new Span(segment.from() + offset, segment.to() + offset).within(new Span(0, sum.length));
      for (int by : new int[] {shift, shift - sum.length}) {
        Span to = new Span(own.from() + by, own.to() + by).within(new Span(0, sum.length));
        if (to.length() > 0) {
          Simd.best()
              .addScaled(
                  trace.values(),
                  to.from() - by - offset,
                  factor,
                  (float) (-factor * (TolerantTrace.RAISED + level.mean())),
                  sum,
                  to.from(),
                  to.length());
          terms.add(new Term(to, weight));
        }
      }
    }
  }

  /** The peaks above a height that have no higher one within the separation, in order. */
  public List<Detection> peaks(double leastSigmas, int separation) {
    return separated(above(leastSigmas, true), separation);
  }

  /** In order, every index above a height, or only those above their neighbours too. */
  List<Detection> above(double leastSigmas, boolean peaksOnly) {
    List<Detection> above = new ArrayList<>();
    int[] edges =
        terms.stream()
            .flatMapToInt(term -> IntStream.of(term.indices.from(), term.indices.to()))
            .distinct()
            .sorted()
            .toArray();
    for (int e = 1; e < edges.length; e++) {
      findAbove(new Span(edges[e - 1], edges[e]), leastSigmas, peaksOnly, above);
    }
    return above;
  }

  /** Of peaks in order, those with no higher one within the separation. */
  public static List<Detection> separated(List<Detection> above, int separation) {
    List<Detection> peaks = new ArrayList<>();
    for (int i = 0; i < above.size(); i++) {
      if (!isBeaten(above, i, -1, separation) && !isBeaten(above, i, 1, separation)) {
        peaks.add(above.get(i));
      }
    }
    return peaks;
  }

  /** Within a span in which the terms stay the same. */
  private void findAbove(Span span, double leastSigmas, boolean peaksOnly, List<Detection> out) {
    double squares = 0;
    double cubes = 0;

    for (Term term : terms) {
      if (term.indices.overlap(span) > 0) {
        squares += term.weight * term.weight;
        cubes += term.weight * term.weight * term.weight;
      }
    }
    if (squares == 0) {
      return;
    }
    // Cornish and Fisher: a skewed sum is z + k (z^2 - 1), where z is normal. Without this, masters
    // with few stations would have the most false events.
    double spread = Math.sqrt(squares);
    double k = skewness * cubes / (squares * spread) / 6;
    float level = (float) (spread * (leastSigmas + k * (leastSigmas * leastSigmas - 1)));
    Simd simd = Simd.best();
    for (int i = simd.firstAbove(sum, span.from(), span.to(), level, false);
        i < span.to();
        i = simd.firstAbove(sum, i + 1, span.to(), level, false)) {
      if (!peaksOnly
          || ((i == span.from() || sum[i] > sum[i - 1])
              && (i == span.to() - 1 || sum[i] >= sum[i + 1]))) {
        double skewed = sum[i] / spread + k;
        double sigmas = 2 * skewed / (1 + Math.sqrt(1 + 4 * k * skewed));
        out.add(new Detection(i, sigmas, sigmas / sum[i]));
      }
    }
  }

  /** Of equal peaks the earliest stands. */
  private static boolean isBeaten(List<Detection> peaks, int at, int step, int separation) {
    Detection own = peaks.get(at);
    for (int i = at + step;
        i >= 0 && i < peaks.size() && Math.abs(peaks.get(i).index - own.index) <= separation;
        i += step) {
      if (peaks.get(i).sigmas > own.sigmas || (step < 0 && peaks.get(i).sigmas == own.sigmas)) {
        return true;
      }
    }
    return false;
  }
}
