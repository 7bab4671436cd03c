package org.reprise.dsp.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.NoiseLevel;

/**
 * Finds the peaks of a network's sum from its first pass, which ran on cells. Wherever that is
 * high, the sum is made again at every lag, from direct sums.
 */
public final class SecondPass {
  /** A peak is looked at if its rough height is this share of the threshold. */
  private static final double GATE = 0.75;

  /** A strong peak loses more than that share if its stations lie at the ends of the tolerance. */
  private static final double HIGHEST_GATE = 5;

  private final Tolerance tolerance;
  private final TolerantTrace work;

  public SecondPass(Tolerance tolerance, boolean eitherSign) {
    this.tolerance = tolerance;
    this.work = new TolerantTrace(tolerance.lags(), eitherSign);
  }

  /** The exact sum at a few indices. */
  public final class Excerpt {
    private final Span indices;
    private final NetworkSum sum;

    private Excerpt(Span indices) {
      this.indices = indices;
      this.sum = new NetworkSum(indices.length());
    }

    public int first() {
      return indices.from();
    }

    /** Adds a trace, times a sign, whose lag 0 belongs at {@code offset}. */
    public void add(
        DirectStatistic trace,
        NoiseLevel noise,
        TolerantTrace.Level level,
        double weight,
        int offset,
        int sign) {
      int first = indices.from() - offset - tolerance.lags();
      float[] values = new float[indices.length() + 2 * tolerance.lags()];
      NoiseLevel own = noise.within(new Span(first, first + values.length));
      for (NoiseLevel.Block block : own.blocks()) {
        Span lags = block.lags();
        System.arraycopy(
            trace.along(new Span(first + lags.from(), first + lags.to())),
            0,
            values,
            lags.from(),
            lags.length());
      }
      work.take(values, own, sign);
      sum.add(work, level, weight, -tolerance.lags(), 0);
    }
  }

  /** As {@link NetworkSum#peaks} of the exact sum, whose terms {@code terms} adds to an excerpt. */
  public List<NetworkSum.Detection> peaks(
      NetworkSum rough, double leastSigmas, int separation, Consumer<Excerpt> terms) {
    return peaks(around(rough.above(gate(leastSigmas), false)), leastSigmas, separation, terms);
  }

  /** The height from which a rough sum is looked at. */
  public static double gate(double leastSigmas) {
    return Math.min(HIGHEST_GATE, GATE * leastSigmas);
  }

  /** The same within some spans of indices. */
  public List<NetworkSum.Detection> peaks(
      List<Span> spans, double leastSigmas, int separation, Consumer<Excerpt> terms) {
    List<NetworkSum.Detection> above = new ArrayList<>();
    for (Span indices : spans) {
      Excerpt excerpt = new Excerpt(indices);
      terms.accept(excerpt);
      for (NetworkSum.Detection peak : excerpt.sum.above(leastSigmas, true)) {
        above.add(
            new NetworkSum.Detection(indices.from() + peak.index(), peak.sigmas(), peak.perTerm()));
      }
    }
    return NetworkSum.separated(above, separation);
  }

  private List<Span> around(List<NetworkSum.Detection> rough) {
    List<Span> spans = new ArrayList<>();
    for (NetworkSum.Detection peak : rough) {
      int middle = peak.index() * tolerance.cell() + tolerance.cell() / 2;
      int from = Math.max(0, middle - tolerance.lags());
      if (!spans.isEmpty() && from <= spans.get(spans.size() - 1).to() + 2 * tolerance.lags()) {
        from = spans.remove(spans.size() - 1).from();
      }
      spans.add(new Span(from, middle + tolerance.lags() + 1));
    }
    return spans;
  }
}
