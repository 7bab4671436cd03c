package org.reprise.dsp.correlate;

import java.util.Arrays;
import org.reprise.dsp.simd.Simd;

/**
 * The denominator of the joint coefficient: the data's energy under all of a template's windows.
 */
final class JointEnergy {
  private static final int PIECE = 2048;

  /** A power of two that puts the loudest window near 2^50, so that squares fit a float. */
  private final float scale;

  private final float[][] energies;
  private final float[] total = new float[PIECE];

  JointEnergy(float[][] norms) {
    float loudest = Float.MIN_NORMAL;
    for (float[] channel : norms) {
      for (float norm : channel) {
        loudest = norm > loudest ? norm : loudest;
      }
    }
    scale = Math.scalb(1f, Math.min(100, 50 - Math.getExponent(loudest)));
    energies = new float[norms.length][norms[0].length];
    for (int c = 0; c < norms.length; c++) {
      for (int i = 0; i < norms[c].length; i++) {
        energies[c][i] = (norms[c][i] * scale) * (norms[c][i] * scale);
      }
    }
  }

  /** Turns sums of products into coefficients. */
  void normalise(Wavefield template, WorkingChannels working, float[] values) {
    Simd simd = Simd.best();
    float factor = working.energy() > 0 ? (float) (scale / Math.sqrt(working.energy())) : 0;
    for (int from = working.lags().from(); from < working.lags().to(); from += PIECE) {
      int length = Math.min(PIECE, working.lags().to() - from);
      Arrays.fill(total, Float.MIN_NORMAL);
      for (int w = 0; w < template.channels().length; w++) {
        simd.add(total, energies[template.channels()[w]], from + template.offsets()[w], length);
      }
      simd.normalise(values, from, total, length, factor);
    }
  }
}
