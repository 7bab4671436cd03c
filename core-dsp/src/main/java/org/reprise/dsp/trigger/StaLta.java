package org.reprise.dsp.trigger;

import java.util.Arrays;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The short-term over the long-term mean of absolute values (Bobrov, Kitov and Zerbo, section 2).
 * The STA is centred. The LTA is the recursion {@code lta(k) = (1 - 1/L) lta(k - 1) + sta(k - S) /
 * L}, as if the segment's own level had held before it began, so that short files work.
 */
public final class StaLta implements Trigger {
  /** The start level is the mean over this many LTA lengths. */
  private static final int SEED_LENGTHS = 5;

  private static final int PIECE = 512;

  private final int shortLength;
  private final int longLength;
  private final float[] mean;

  // The recursion is a weighted sum, so it can leap from peak to peak with vector dot products.
  // "Smoothed" is the same recursion run on single values; the LTA is its mean over an STA window.
  private final float[] fading = new float[PIECE];
  private final double[] kept = new double[PIECE + 1];
  private final float[] ramp;
  private final double rampKept;

  public StaLta(int shortLength, int longLength) {
    this.shortLength = Math.max(1, shortLength);
    this.longLength = Math.max(2, longLength);
    double keep = 1 - 1.0 / this.longLength;
    for (int i = 0; i <= PIECE; i++) {
      kept[i] = Math.pow(keep, i);
    }
    for (int i = 0; i < PIECE; i++) {
      fading[i] = (float) (kept[PIECE - 1 - i] / this.longLength);
    }
    mean = new float[this.shortLength];
    Arrays.fill(mean, 1f / mean.length);
    ramp = new float[mean.length];
    double sum = 0;
    for (int i = 0; i < ramp.length; i++) {
      ramp[i] = (float) ((1 - Math.pow(keep, ramp.length - i)) / ramp.length);
      sum += ramp[i];
    }
    rampKept = 1 - sum;
  }

  /** After ten lengths the start level has faded to 5e-5. */
  @Override
  public int history() {
    return 10 * longLength;
  }

  @Override
  public int future() {
    return shortLength;
  }

  @Override
  public Ratio over(float[] values, Span segment) {
    return over(
        values,
        segment,
        new Span(
            segment.from(), Math.min(segment.to(), segment.from() + SEED_LENGTHS * longLength)));
  }

  /** With the start level taken from a part of the values that is known to be noise. */
  public Ratio over(float[] values, Span segment, Span noise) {
    return new Running(values, segment, noise);
  }

  private final class Running implements Ratio {
    private final Simd simd = Simd.best();
    private final float[] values;
    private final Span segment;
    private final double seed;
    private double smoothed;
    private int smoothedTo;

    Running(float[] values, Span segment, Span noise) {
      this.values = values;
      this.segment = segment;
      double sum = 0;
      for (int i = noise.from(); i < noise.to(); i += mean.length) {
        sum += simd.weightedAbsSum(mean, 0, values, i, Math.min(mean.length, noise.to() - i));
      }
      this.seed = sum * mean.length / noise.length();
      this.smoothed = seed;
      this.smoothedTo = segment.from();
    }

    @Override
    public double at(int lag, double height, double threshold) {
      int from = lag - shortLength / 2;
      if (from < segment.from() || from + shortLength > segment.to()) {
        return 0;
      }
      int lagging = from - shortLength;
      while (smoothedTo < lagging) {
        int count = Math.min(PIECE, lagging - smoothedTo);
        smoothed =
            smoothed * kept[count]
                + simd.weightedAbsSum(fading, PIECE - count, values, smoothedTo, count);
        smoothedTo += count;
      }
      int before = Math.max(0, segment.from() - lagging);
      double lta =
          smoothed * rampKept
              + simd.weightedAbsSum(ramp, before, values, lagging + before, shortLength - before);
      for (int i = 0; i < before; i++) {
        lta += seed * ramp[i];
      }
      return lta > 0 ? simd.weightedAbsSum(mean, 0, values, from, shortLength) / lta : 0;
    }
  }
}
