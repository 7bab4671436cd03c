package org.reprise.dsp.correlate;

import static org.reprise.dsp.correlate.LaneFft.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link Statistic#term} on vectors, for the stacks that are not linear. */
final class LaneTerms {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

  private LaneTerms() {}

  /** Adds the terms of the coefficients at {@code cc} to the floats at {@code sum}. */
  static void add(Statistic statistic, float[] m, int cc, int sum, int floats) {
    switch (statistic.kind()) {
      case FISHER -> addFisher(m, cc, sum, floats);
      case NTH_ROOT -> addRoots(m, cc, sum, floats, statistic.root());
      case SIGNED_SQUARE -> addSquares(m, cc, sum, floats);
      case STACK, JOINT -> throw new IllegalArgumentException("linear: " + statistic);
    }
  }

  private static void addSquares(float[] m, int cc, int sum, int floats) {
    for (int i = 0; i < floats; i += LANES) {
      FloatVector c = FloatVector.fromArray(F, m, cc + i);
      c.fma(c.abs(), FloatVector.fromArray(F, m, sum + i)).intoArray(m, sum + i);
    }
  }

  private static void addFisher(float[] m, int cc, int sum, int floats) {
    for (int i = 0; i < floats; i += LANES) {
      FloatVector c =
          FloatVector.fromArray(F, m, cc + i)
              .min(Statistic.FISHER_LIMIT)
              .max(-Statistic.FISHER_LIMIT);
      FloatVector twice =
          c.add(1).div(FloatVector.broadcast(F, 1).sub(c)).lanewise(VectorOperators.LOG);
      twice.mul(0.5f).add(FloatVector.fromArray(F, m, sum + i)).intoArray(m, sum + i);
    }
  }

  private static void addRoots(float[] m, int cc, int sum, int floats, int root) {
    float exponent = 1f / root;
    for (int i = 0; i < floats; i += LANES) {
      FloatVector c = FloatVector.fromArray(F, m, cc + i);
      // The floor keeps the logarithm off its slow path for zero; the sign then removes it.
      FloatVector log = c.abs().add(1e-30f).lanewise(VectorOperators.LOG);
      FloatVector size = log.mul(exponent).lanewise(VectorOperators.EXP);
      FloatVector sign =
          FloatVector.broadcast(F, 0)
              .blend(1, c.compare(VectorOperators.GT, 0))
              .blend(-1, c.compare(VectorOperators.LT, 0));
      size.fma(sign, FloatVector.fromArray(F, m, sum + i)).intoArray(m, sum + i);
    }
  }
}
