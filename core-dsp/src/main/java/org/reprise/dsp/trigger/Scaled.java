package org.reprise.dsp.trigger;

import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The peak over the RMS from {@code inner} to {@code outer} samples either side of it (Gibbons and
 * Ringdal 2006, eq. 6 to 8).
 */
public record Scaled(int inner, int outer) implements Trigger {
  @Override
  public int history() {
    return outer;
  }

  @Override
  public int future() {
    return outer;
  }

  @Override
  public Ratio over(float[] values, Span segment) {
    return (lag, height, threshold) -> {
      Span before = new Span(lag - outer, lag - inner + 1);
      Span after = new Span(lag + inner, lag + outer + 1);
      int count = before.overlap(segment) + after.overlap(segment);
      double energy = energy(values, before, segment) + energy(values, after, segment);
      return count >= before.length() && energy > 0 ? height / Math.sqrt(energy / count) : 0;
    };
  }

  private static double energy(float[] values, Span side, Span segment) {
    int from = Math.max(side.from(), segment.from());
    return Simd.best().dot(values, from, values, from, side.overlap(segment));
  }
}
