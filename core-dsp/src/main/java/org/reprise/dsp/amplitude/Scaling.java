package org.reprise.dsp.amplitude;

import java.util.Optional;
import org.reprise.dsp.simd.Simd;

/**
 * How a detected waveform compares in size with its master.
 *
 * @param rm log10 of the data's norm over the master's: positive for a larger event. Noise adds to
 *     the norm, so it is too high for a signal below the noise.
 * @param alpha the factor from master to data, by reweighted least squares (Gibbons and Ringdal
 *     2006, eq. 17 to 20). Noise does not bias it, but a differing waveform makes it too low.
 */
public record Scaling(double rm, double alpha, boolean converged) {
  private static final int MAX_ITERATIONS = 30;
  private static final double TOLERANCE = 1e-3;

  /** Keeps a weight finite, for residuals in units of the data's RMS. */
  private static final float EPSILON = 1e-3f;

  /**
   * From two equally long waveforms in the same units, several channels laid end to end. Both
   * arrays are used up as work space.
   */
  public static Optional<Scaling> of(float[] master, float[] data) {
    Simd simd = Simd.best();
    double masterRms = Math.sqrt(simd.dot(master, 0, master, 0, master.length) / master.length);
    double dataRms = Math.sqrt(simd.dot(data, 0, data, 0, data.length) / data.length);
    if (!(masterRms > 0 && dataRms > 0)) {
      return Optional.empty();
    }
    float[] x = scale(master, 1 / masterRms);
    float[] y = scale(data, 1 / dataRms);
    double alpha = simd.dot(x, 0, y, 0, x.length) / x.length;
    boolean converged = false;
    for (int i = 0; i < MAX_ITERATIONS && !converged; i++) {
      double next = simd.reweightedSlope(x, y, (float) alpha, EPSILON);
      converged = Math.abs(next - alpha) <= TOLERANCE * Math.abs(next);
      alpha = next;
    }
    double ratio = dataRms / masterRms;
    return Optional.of(new Scaling(Math.log10(ratio), alpha * ratio, converged));
  }

  private static float[] scale(float[] samples, double factor) {
    Simd.best().scale(samples, 0, (float) factor, samples, 0, samples.length);
    return samples;
  }
}
