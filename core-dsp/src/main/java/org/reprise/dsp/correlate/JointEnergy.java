package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.List;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The denominator of the joint coefficient: the data's energy under all of a template's windows.
 */
final class JointEnergy {
  private static final int PIECE = 2048;

  /** A power of two that puts the loudest window near 2^50, so that squares fit a float. */
  private final float scale;

  private final float[][] energies;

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

  /**
   * Turns sums of products into coefficients, a piece at a time so that the energies stay cached.
   */
  void normalise(List<Wavefield> templates, List<List<WorkingChannels>> working, float[][] values) {
    float[][][] own =
        templates.stream()
            .map(
                t -> Arrays.stream(t.channels()).mapToObj(c -> energies[c]).toArray(float[][]::new))
            .toArray(float[][][]::new);
    int[] current = new int[templates.size()];
    for (int from = 0; from < energies[0].length; from += PIECE) {
      Span piece = new Span(from, from + PIECE);
      for (int t = 0; t < own.length; t++) {
        List<WorkingChannels> stretches = working.get(t);
        for (; current[t] < stretches.size(); current[t]++) {
          WorkingChannels stretch = stretches.get(current[t]);
          Span lags = stretch.lags().within(piece);
          float factor = stretch.energy() > 0 ? (float) (scale / Math.sqrt(stretch.energy())) : 0;
          Simd.best()
              .normalise(
                  values[t], lags.from(), lags.to(), own[t], templates.get(t).offsets(), factor);
          if (stretch.lags().to() > piece.to()) {
            break;
          }
        }
      }
    }
  }
}
