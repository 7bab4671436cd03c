package org.reprise.dsp.subspace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.simd.Simd;

/**
 * Short vectors that are alike for like waveforms however those are shifted: the fine structure of
 * their amplitude spectra.
 */
public final class Fingerprints {
  private static final int SIZE = 192;
  private static final int BINS = 32;

  private record Form(BandPass band, int length) {}

  private final Map<Form, float[]> bases = new HashMap<>();
  private final float[][] prints;

  public Fingerprints(int count) {
    prints = new float[count][SIZE];
  }

  /**
   * Adds a window to a print. Windows with the same name, such as a channel and phase, are compared
   * with each other.
   */
  public void add(int print, int name, BandPass band, float[] window) {
    int length = Math.min(window.length, band.grid().samples(BINS / band.widthHz()));
    float[] parts = new float[2 * BINS];
    Simd.best()
        .project(
            bases.computeIfAbsent(new Form(band, length), Fingerprints::basis), window, 0, parts);
    double[] sizes =
        IntStream.range(0, BINS)
            .mapToDouble(
                f ->
                    Math.sqrt(
                        (double) parts[2 * f] * parts[2 * f]
                            + (double) parts[2 * f + 1] * parts[2 * f + 1]))
            .toArray();
    double mean = Arrays.stream(sizes).average().orElseThrow();
    SplittableRandom places = new SplittableRandom(name);
    for (int f = 0; f < BINS && mean > 0; f++) {
      prints[print][places.nextInt(SIZE)] +=
          (float) ((places.nextBoolean() ? 1 : -1) * (sizes[f] / mean - 1));
    }
  }

  private static float[] basis(Form form) {
    float[] basis = new float[form.length * 2 * BINS];
    for (int i = 0; i < basis.length; i += 2) {
      double hz = form.band.lowHz() + form.band.widthHz() * (i % (2 * BINS) + 1) / (2 * BINS);
      double angle = 2 * Math.PI * hz * Math.floorDiv(i, 2 * BINS) / form.band.grid().rateHz();
      basis[i] = (float) Math.cos(angle);
      basis[i + 1] = (float) Math.sin(angle);
    }
    return basis;
  }

  /**
   * Less most of what all have in common, and of unit length. A bank that is one family keeps the
   * rest of it.
   */
  public float[][] finish() {
    Simd simd = Simd.best();
    float[] sum = new float[SIZE];
    Arrays.stream(prints).forEach(print -> simd.add(sum, print, 0, SIZE));
    for (float[] print : prints) {
      simd.addScaled(sum, 0, -0.8f / prints.length, 0, print, 0, SIZE);
      double energy = simd.dot(print, 0, print, 0, SIZE);
      simd.scale(print, 0, energy > 0 ? (float) (1 / Math.sqrt(energy)) : 0, print, 0, SIZE);
    }
    return prints;
  }
}
