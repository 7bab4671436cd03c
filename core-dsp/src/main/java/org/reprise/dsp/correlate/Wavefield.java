package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.reprise.dsp.simd.Simd;

/**
 * A template as the kernel sees it: equally long windows on some of a station's channels.
 *
 * @param channels for each window, which of the data's channels it belongs to
 * @param offsets for each window, how many samples after the lag it starts (the moveout), at least
 *     0
 * @param weights for each window, how much it counts in {@link Statistic#STACK}
 */
public record Wavefield(int[] channels, int[] offsets, float[][] windows, double[] weights) {
  /** With equal weights. */
  public Wavefield(int[] channels, int[] offsets, float[][] windows) {
    this(
        channels, offsets, windows, DoubleStream.generate(() -> 1).limit(windows.length).toArray());
  }

  public int length() {
    return windows[0].length;
  }

  /** Depends on this template alone, so its results never depend on what else is scanned. */
  public Shape shape() {
    int moveout = Arrays.stream(offsets).max().orElse(0);
    int quantum = Math.max(16, Integer.highestOneBit(length()) / 16);
    return new Shape(length(), length() + (moveout / quantum + 1) * quantum);
  }

  /** The mean correlation of each window's neighbouring samples. */
  public double neighbourCorrelation() {
    double sum = 0;
    for (int w = 0; w < windows.length; w++) {
      double energy = energy(w);
      sum += energy > 0 ? Simd.best().dot(windows[w], 0, windows[w], 1, length() - 1) / energy : 1;
    }
    return Math.min(1, sum / windows.length);
  }

  double totalWeight() {
    return Arrays.stream(weights).sum();
  }

  double energy(int window) {
    return Simd.best().dot(windows[window], 0, windows[window], 0, length());
  }

  /**
   * What templates must have in common to share the data's spectra.
   *
   * @param span a bound on the window length plus the moveout
   */
  public record Shape(int length, int span) {}
}
