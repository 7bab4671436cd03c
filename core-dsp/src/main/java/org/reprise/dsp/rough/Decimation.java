package org.reprise.dsp.rough;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.Lanczos;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/** Keeps one sample in {@code step}, of data and of templates. */
public record Decimation(int step) {
  /** Enough for peaks to be interpolated. */
  private static final double SAMPLES_PER_CYCLE = 2.5;

  /** A template's RMS frequency must stay below this share of the new Nyquist frequency. */
  private static final double MOST_FREQUENCY = 0.68;

  /** The low-pass reads this many kept samples to either side. */
  private static final int REACH = 6;

  /**
   * The coarsest that a template bears. Its band may not say: a signal can be strongest on the
   * filter's flank.
   *
   * @param highestCycles the band's upper corner, per sample
   */
  public static Decimation of(Wavefield template, double highestCycles) {

    double bySignal = MOST_FREQUENCY / (2 * rmsCycles(template));
    return new Decimation(
        (int)
            Math.max(
                1, Math.min(template.length() / 16.0, Math.min(byBand(highestCycles), bySignal))));
  }

  /** The step that a band's upper corner, in cycles per sample, allows. */
  public static int byBand(double highestCycles) {
    return (int) Math.max(1, 1 / (SAMPLES_PER_CYCLE * highestCycles) + 1e-9);
  }

  /** Cycles per sample, from the correlation of neighbouring samples. */
  static double rmsCycles(Wavefield template) {
    return Math.acos(template.neighbourCorrelation()) / (2 * Math.PI);
  }

  /** A new series, whose sample k lies at k times the step. */
  Series apply(Series channel) {
    float[] out = new float[ceiling(channel.samples().length)];
    float[] x = channel.samples();
    float[] taps = taps();
    int reach = taps.length / 2;
    List<Span> valid = new ArrayList<>();
    for (Span span : channel.valid()) {
      Span kept = new Span(ceiling(span.from()), ceiling(span.to()));
      for (int k = kept.from(); k < kept.to(); k++) {
        int from = Math.max(span.from(), k * step - reach);
        int to = Math.min(span.to(), k * step - reach + taps.length);
        float value = (float) Simd.best().dot(taps, from - (k * step - reach), x, from, to - from);
        // The low-pass would spread a huge signal over the quiet samples beside it, which go
        // without.
        float near =
            largest(x, Math.max(from, k * step - step / 2), Math.min(to, k * step + step / 2 + 1));
        out[k] = Math.abs(value - x[k * step]) > 1.2f * near ? x[k * step] : value;
      }
      if (kept.length() > 0) {
        valid.add(kept);
      }
    }
    return new Series(out, valid);
  }

  /** Cut off at the new Nyquist frequency. The first tap is zero, which makes their number even. */
  private float[] taps() {
    float[] taps = new float[step == 1 ? 1 : 2 * REACH * step];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) (Lanczos.weight((i - Math.floor(taps.length / 2.0)) / step, REACH) / step);
    }
    return taps;
  }

  /** The samples that fall on kept ones when the lag is a multiple of the step. */
  Wavefield apply(Wavefield template) {
    int[] offsets = Arrays.stream(template.offsets()).map(this::ceiling).toArray();
    float[][] windows = new float[offsets.length][template.length() / step];
    for (int w = 0; w < windows.length; w++) {
      int first = offsets[w] * step - template.offsets()[w];
      for (int i = 0; i < windows[w].length; i++) {
        windows[w][i] = template.windows()[w][first + i * step];
      }
    }
    return new Wavefield(template.channels(), offsets, windows, template.weights());
  }

  private int ceiling(int index) {
    return (index + step - 1) / step;
  }

  private static float largest(float[] x, int from, int to) {
    int bits = 0;
    for (int i = from; i < to; i++) {
      bits = Math.max(bits, Float.floatToRawIntBits(Math.abs(x[i])));
    }
    return Float.intBitsToFloat(bits);
  }
}
