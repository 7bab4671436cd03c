package org.reprise.dsp.rough;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.series.WindowSums;
import org.reprise.dsp.simd.Simd;

/**
 * Makes a station's channels equally loud at every moment, and leaves the envelope that they share.
 * One coefficient over all of them is then nearly the mean of their own, and a glitch on one costs
 * only that one.
 */
final class Balance {
  /** Loudness is followed in this many steps per window. */
  private static final int CELLS_PER_WINDOW = 8;

  /**
   * A gain stays within this factor of its cell's own, and below so many times the channel's usual
   * one. A huge signal reaches some channels first, and the noise on the others must not be blown
   * up to match it.
   */
  private static final double MOST_DEPARTURE = 2;

  private Balance() {}

  /** Changes the samples. */
  static void apply(List<Series> data, int windowLength) {
    int cell = Math.max(4, windowLength / CELLS_PER_WINDOW);
    double[][] overWindow = gains(data, cell, CELLS_PER_WINDOW / 2);
    // A huge signal rules every window that holds it, so each cell has a say of its own.
    double[][] overCell = gains(data, cell, 0);
    for (int c = 0; c < data.size(); c++) {
      double usual =
          new Median().evaluate(Arrays.stream(overWindow[c]).filter(gain -> gain > 0).toArray());
      float[] x = data.get(c).samples();
      for (int k = 0; k < overWindow[c].length; k++) {
        double own = overCell[c][k];
        double gain =
            Math.min(
                Math.max(overWindow[c][k], own / MOST_DEPARTURE),
                MOST_DEPARTURE * Math.min(usual, own));
        Simd.best()
            .scale(
                x,
                k * cell,
                gain > 0 ? (float) gain : 0,
                x,
                k * cell,
                Math.min(cell, x.length - k * cell));
      }
    }
  }

  /** By channel and cell, the median of all channels' levels over its own; zero without data. */
  private static double[][] gains(List<Series> data, int cell, int reach) {
    double[][] levels =
        data.stream().map(channel -> levels(channel, cell, reach)).toArray(double[][]::new);
    double[] row = new double[levels.length];
    for (int k = 0; k < levels[0].length; k++) {
      int count = 0;
      for (double[] own : levels) {
        if (own[k] > 0) {
          row[count++] = own[k];
        }
      }
      Arrays.sort(row, 0, count);
      for (double[] own : levels) {
        own[k] = own[k] > 0 ? row[(count - 1) / 2] / own[k] : 0;
      }
    }
    return levels;
  }

  /** The RMS of the real samples within so many cells of each; zero where the cell has none. */
  private static double[] levels(Series channel, int cell, int reach) {
    float[] x = channel.samples();
    double[] energies = new double[(x.length + cell - 1) / cell];
    double[] counts = new double[energies.length];
    for (Span span : channel.valid()) {
      for (int k = span.from() / cell; k * cell < span.to(); k++) {
        int from = Math.max(span.from(), k * cell);
        int count = Math.min(span.to(), (k + 1) * cell) - from;
        energies[k] += Simd.best().dot(x, from, x, from, count);
        counts[k] += count;
      }
    }
    double[] energy = WindowSums.centredMeans(energies, reach);
    double[] count = WindowSums.centredMeans(counts, reach);
    Arrays.setAll(energy, k -> counts[k] > 0 ? Math.sqrt(energy[k] / count[k]) : 0);
    return energy;
  }
}
