package org.reprise.dsp.series;

import java.util.Arrays;
import org.reprise.dsp.simd.Simd;

/**
 * Sums over a sliding window, without subtraction. A running sum that adds the new term and
 * subtracts the old keeps the rounding error of every large signal it has passed. Here each sum is
 * the tail of one tile plus the head of the next, so it holds only its own terms.
 */
public final class WindowSums {
  private WindowSums() {}

  /** Element {@code i} is the sum of {@code terms[i .. i + width)}, for every window that fits. */
  public static double[] of(double[] terms, int width) {
    double[] sums = new double[Math.max(0, terms.length - width + 1)];
    for (int tile = 0; tile < sums.length; tile += width) {
      int end = Math.min(tile + width, sums.length);
      double tail = 0;
      for (int i = tile + width - 1; i >= end; i--) {
        tail += terms[i];
      }
      for (int i = end - 1; i >= tile; i--) {
        tail += terms[i];
        sums[i] = tail;
      }
      double head = 0;
      for (int i = tile + 1; i < end; i++) {
        head += terms[i + width - 1];
        sums[i] += head;
      }
    }
    return sums;
  }

  /** The energy of every window of {@code width} samples inside a span. */
  public static double[] ofSquares(float[] samples, Span span, int width) {
    double[] sums = new double[Math.max(0, span.length() - width + 1)];
    for (int tile = 0; tile < sums.length; tile += width) {
      int count = Math.min(width, sums.length - tile);
      int first = span.from() + tile;
      double tail = 0;
      for (int i = width - 1; i >= count; i--) {
        tail += (double) samples[first + i] * samples[first + i];
      }
      // The tails run backwards and the heads forwards in one loop, so their additions overlap.
      double head = 0;
      for (int back = count - 1, forth = 0; back >= 0; back--, forth++) {
        tail += (double) samples[first + back] * samples[first + back];
        sums[tile + back] += tail;
        sums[tile + forth] += head;
        double next = back > 0 ? samples[first + width + forth] : 0;
        head += next * next;
      }
    }
    return sums;
  }

  /**
   * As {@link #of(double[], int)} in single precision, for short stretches, and many times faster:
   * a window is put together from sums of 1, 2, 4 ... terms. It uses up the terms.
   */
  public static void byDoubling(float[] terms, int width, float[] sums) {
    Simd simd = Simd.best();
    Arrays.fill(sums, 0);
    for (int size = 1; sums.length > 0 && size <= width; size *= 2) {
      if ((width & size) != 0) {
        simd.add(sums, terms, width & (size - 1), sums.length);
      }
      if (2 * size <= width) {
        simd.add(terms, terms, size, terms.length - 2 * size + 1);
      }
    }
  }

  /** The mean of the terms within {@code half} of each one; windows are cut short at the ends. */
  public static double[] centredMeans(double[] terms, int half) {
    double[] padded = new double[terms.length + 2 * half];
    System.arraycopy(terms, 0, padded, half, terms.length);
    double[] means = of(padded, 2 * half + 1);
    for (int i = 0; i < means.length; i++) {
      means[i] /= Math.min(terms.length, i + half + 1) - Math.max(0, i - half);
    }
    return means;
  }
}
