package org.reprise.dsp.condition;

import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.series.WindowSums;

/**
 * Ratio-to-moving-average seismograms (Gibbons, Ringdal and Kvaerna): each sample over the centred
 * mean of absolute values, so that no short, loud signal dominates a long window.
 */
public final class Rma {
  private Rma() {}

  public static Series apply(Series filtered, int windowSamples) {
    float[] in = filtered.samples();
    float[] out = new float[in.length];
    for (Span span : filtered.valid()) {
      double[] sizes = new double[span.length()];
      for (int i = 0; i < sizes.length; i++) {
        sizes[i] = Math.abs(in[span.from() + i]);
      }
      double[] means = WindowSums.centredMeans(sizes, windowSamples / 2);
      for (int i = 0; i < sizes.length; i++) {
        out[span.from() + i] = means[i] > 0 ? (float) (in[span.from() + i] / means[i]) : 0;
      }
    }
    return new Series(out, filtered.valid());
  }
}
