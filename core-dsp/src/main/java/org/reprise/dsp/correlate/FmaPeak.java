package org.reprise.dsp.correlate;

import java.time.Duration;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Fused multiply-adds that wait for nothing, to measure what one core can do at best. */
public final class FmaPeak {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int STEPS = 2000;
  private static final int CHAINS = 10;

  private FmaPeak() {}

  /** Runs for some time, and returns the best rate seen, in 10^9 multiply-adds per second. */
  public static double gigaPerSecond(Duration time) {
    float[] seeds = new float[CHAINS * F.length()];
    double best = 0;
    for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() < end; ) {
      long start = System.nanoTime();
      for (int call = 0; call < 200; call++) {
        spin(seeds);
      }
      best = Math.max(best, 200.0 * STEPS * seeds.length / (System.nanoTime() - start));
    }
    return best;
  }

  /** Ten chains cover two pipes of latency five. */
  private static void spin(float[] seeds) {
    int n = F.length();
    FloatVector half = FloatVector.broadcast(F, 0.5f);
    FloatVector c0 = FloatVector.fromArray(F, seeds, 0);
    FloatVector c1 = FloatVector.fromArray(F, seeds, n);
    FloatVector c2 = FloatVector.fromArray(F, seeds, 2 * n);
    FloatVector c3 = FloatVector.fromArray(F, seeds, 3 * n);
    FloatVector c4 = FloatVector.fromArray(F, seeds, 4 * n);
    FloatVector c5 = FloatVector.fromArray(F, seeds, 5 * n);
    FloatVector c6 = FloatVector.fromArray(F, seeds, 6 * n);
    FloatVector c7 = FloatVector.fromArray(F, seeds, 7 * n);
    FloatVector c8 = FloatVector.fromArray(F, seeds, 8 * n);
    FloatVector c9 = FloatVector.fromArray(F, seeds, 9 * n);
    for (int i = 0; i < STEPS; i++) {
      c0 = half.fma(half, c0);
      c1 = half.fma(half, c1);
      c2 = half.fma(half, c2);
      c3 = half.fma(half, c3);
      c4 = half.fma(half, c4);
      c5 = half.fma(half, c5);
      c6 = half.fma(half, c6);
      c7 = half.fma(half, c7);
      c8 = half.fma(half, c8);
      c9 = half.fma(half, c9);
    }
    c0.add(c1)
        .add(c2)
        .add(c3)
        .add(c4)
        .add(c5)
        .add(c6)
        .add(c7)
        .add(c8)
        .add(c9)
        .mul(0)
        .intoArray(seeds, 0);
  }
}
