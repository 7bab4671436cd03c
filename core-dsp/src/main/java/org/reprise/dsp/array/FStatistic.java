package org.reprise.dsp.array;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.reprise.dsp.series.WindowSums;
import org.reprise.dsp.simd.Simd;

/**
 * The F detector on aligned channels (Bowers, eq. 3, 5 and 6).
 *
 * @param timeBandwidth the window in seconds times the bandwidth in Hz
 */
public record FStatistic(int channels, double timeBandwidth) {
  /**
   * Semblance, in single precision, for every window of {@code width} samples, indexed by the
   * window's first sample.
   */
  public static double[] semblance(float[][] aligned, int width) {
    Simd simd = Simd.best();
    int count = aligned[0].length;
    float[] beam = new float[count];
    float[] power = new float[count];
    for (float[] channel : aligned) {
      simd.add(beam, channel, 0, count);
      simd.addSquares(power, channel, count);
    }
    float[] squares = new float[count];
    simd.addSquares(squares, beam, count);
    float[] inBeam = new float[Math.max(0, count - width + 1)];
    float[] total = new float[inBeam.length];
    WindowSums.byDoubling(squares, width, inBeam);
    WindowSums.byDoubling(power, width, total);
    double[] semblance = new double[total.length];
    for (int i = 0; i < semblance.length; i++) {
      semblance[i] =
          total[i] > 0 ? Math.min(1, inBeam[i] / ((double) aligned.length * total[i])) : 0;
    }
    return semblance;
  }

  public double f(double semblance) {
    return (channels - 1) * semblance / Math.max(1 - semblance, 1e-12);
  }

  /**
   * The probability of a smaller F, were there a signal of this amplitude ratio to the noise on the
   * beam: the non-central F distribution with 2BT and 2BT(N - 1) degrees of freedom and
   * non-centrality 2BT snr^2. With {@code snr} 0 it is one minus the false-alarm probability.
   *
   * <p>This is the exact Poisson mixture of beta functions, not the paper's approximation (eq. 4).
   */
  public double probability(double f, double snr) {
    double x = f / (f + channels - 1);
    if (!(x > 0) || x >= 1) {
      return x >= 1 ? 1 : 0;
    }
    double a = timeBandwidth;
    double b = timeBandwidth * (channels - 1);
    double mean = timeBandwidth * snr * snr;
    if (mean == 0) {
      return Beta.regularizedBeta(x, a, b);
    }
    // Sum over the Poisson weights that matter, stepping weight and beta function in logarithms.
    double spread = 8 * Math.sqrt(mean) + 12;
    int first = (int) Math.max(0, mean - spread);
    double beta = Beta.regularizedBeta(x, a + first, b);
    double logWeight = first * Math.log(mean) - mean - Gamma.logGamma(first + 1.0);
    double logDrop =
        (a + first) * Math.log(x)
            + b * Math.log1p(-x)
            - Math.log(a + first)
            - Beta.logBeta(a + first, b);
    double sum = 0;
    for (int j = first; j < mean + spread; j++) {
      sum += Math.exp(logWeight) * beta;
      beta -= Math.exp(logDrop);
      logDrop += Math.log(x * (a + j + b) / (a + j + 1));
      logWeight += Math.log(mean / (j + 1));
    }
    return Math.max(0, Math.min(1, sum));
  }
}
