package org.reprise.dsp.simd;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the widest vectors of this processor. No helper takes or returns a vector: the
 * compiler always inlines the Vector API's own methods, but a helper that it leaves a call, deep in
 * a chain of callers, puts every vector on the heap.
 */
final class VectorSimd implements Simd {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> D = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  /** A mask that changes no index, but lets the compiler fold constants into the address. */
  private static final int INDEX = (1 << 30) - 1;

  private static final PlainSimd PLAIN = new PlainSimd();

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    // Two sums, since one would wait for the latency of its own multiply-add.
    DoubleVector even = DoubleVector.zero(D);
    DoubleVector odd = DoubleVector.zero(D);
    int step = D.length();
    int i = 0;
    for (; i + 2 * step <= length; i += 2 * step) {
      even =
          DoubleVector.fromArray(D, a, aFrom + i)
              .fma(DoubleVector.fromArray(D, b, bFrom + i), even);
      odd =
          DoubleVector.fromArray(D, a, aFrom + i + step)
              .fma(DoubleVector.fromArray(D, b, bFrom + i + step), odd);
    }
    return even.add(odd).reduceLanes(ADD) + PLAIN.dot(a, aFrom + i, b, bFrom + i, length - i);
  }

  @Override
  public double dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
    FloatVector sum = FloatVector.zero(F);
    int i = 0;
    for (; i + LANES <= length; i += LANES) {
      sum = FloatVector.fromArray(F, a, aFrom + i).fma(FloatVector.fromArray(F, b, bFrom + i), sum);
    }
    double total = sum.reduceLanes(ADD) + PLAIN.dot(a, aFrom + i, b, bFrom + i, length - i);
    boolean inFloatRange = Math.abs(total) > 1e-28 && Math.abs(total) < 1e36;
    return inFloatRange ? total : PLAIN.dot(a, aFrom, b, bFrom, length);
  }

  @Override
  public void slide(float[] window, float[] data, int from, float[] out) {
    int step = 8 * LANES;
    if (out.length < step) {
      for (int k = 0; k < out.length; k++) {
        out[k] = (float) dot(window, 0, data, from + k, window.length);
      }
      return;
    }
    for (int k = 0; k < out.length; k += step) {
      int at = Math.min(k, out.length - step);
      slideEight(window, data, from + at, out, at);
    }
  }

  /** Eight independent sums fill two multiply-add pipes of latency four. */
  private static void slideEight(float[] window, float[] data, int from, float[] out, int at) {
    FloatVector s0 = FloatVector.zero(F);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector s5 = s0;
    FloatVector s6 = s0;
    FloatVector s7 = s0;
    for (int i = 0; i < window.length; i++) {
      FloatVector w = FloatVector.broadcast(F, window[i]);
      int p = (from + i) & INDEX;
      s0 = FloatVector.fromArray(F, data, p).fma(w, s0);
      s1 = FloatVector.fromArray(F, data, p + LANES).fma(w, s1);
      s2 = FloatVector.fromArray(F, data, p + 2 * LANES).fma(w, s2);
      s3 = FloatVector.fromArray(F, data, p + 3 * LANES).fma(w, s3);
      s4 = FloatVector.fromArray(F, data, p + 4 * LANES).fma(w, s4);
      s5 = FloatVector.fromArray(F, data, p + 5 * LANES).fma(w, s5);
      s6 = FloatVector.fromArray(F, data, p + 6 * LANES).fma(w, s6);
      s7 = FloatVector.fromArray(F, data, p + 7 * LANES).fma(w, s7);
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + LANES);
    s2.intoArray(out, at + 2 * LANES);
    s3.intoArray(out, at + 3 * LANES);
    s4.intoArray(out, at + 4 * LANES);
    s5.intoArray(out, at + 5 * LANES);
    s6.intoArray(out, at + 6 * LANES);
    s7.intoArray(out, at + 7 * LANES);
  }

  @Override
  public void add(float[] sum, float[] terms, int from, int length) {
    int i = 0;
    for (; i + LANES <= length; i += LANES) {
      FloatVector.fromArray(F, sum, i)
          .add(FloatVector.fromArray(F, terms, from + i))
          .intoArray(sum, i);
    }
    for (; i < length; i++) {
      sum[i] += terms[from + i];
    }
  }

  @Override
  public void normalise(
      float[] values, int from, int to, float[][] energies, int[] offsets, float factor) {
    int i = from;
    for (; i + 4 * LANES <= to; i += 4 * LANES) {
      normaliseFour(values, i, energies, offsets, factor);
    }
    PLAIN.normalise(values, i, to, energies, offsets, factor);
  }

  private static void normaliseFour(
      float[] values, int i, float[][] energies, int[] offsets, float factor) {
    FloatVector e0 = FloatVector.broadcast(F, Float.MIN_NORMAL);
    FloatVector e1 = e0;
    FloatVector e2 = e0;
    FloatVector e3 = e0;
    for (int w = 0; w < offsets.length; w++) {
      float[] energy = energies[w];
      int at = (i + offsets[w]) & INDEX;
      e0 = e0.add(FloatVector.fromArray(F, energy, at));
      e1 = e1.add(FloatVector.fromArray(F, energy, at + LANES));
      e2 = e2.add(FloatVector.fromArray(F, energy, at + 2 * LANES));
      e3 = e3.add(FloatVector.fromArray(F, energy, at + 3 * LANES));
    }
    FloatVector.fromArray(F, values, i).mul(factor).div(e0.sqrt()).intoArray(values, i);
    FloatVector.fromArray(F, values, i + LANES)
        .mul(factor)
        .div(e1.sqrt())
        .intoArray(values, i + LANES);
    FloatVector.fromArray(F, values, i + 2 * LANES)
        .mul(factor)
        .div(e2.sqrt())
        .intoArray(values, i + 2 * LANES);
    FloatVector.fromArray(F, values, i + 3 * LANES)
        .mul(factor)
        .div(e3.sqrt())
        .intoArray(values, i + 3 * LANES);
  }

  @Override
  public int firstAbove(float[] values, int from, int to, float level, boolean either) {
    int i = from;
    // Positive floats are ordered as their bits are, and an integer maximum is one instruction.
    int bits = Float.floatToRawIntBits(level);
    int mask = either ? Integer.MAX_VALUE : -1;
    while (level >= 0 && i + 4 * LANES <= to && !anyAbove(values, i & INDEX, mask, bits)) {
      i += 4 * LANES;
    }
    return PLAIN.firstAbove(values, i, to, level, either);
  }

  private static boolean anyAbove(float[] values, int at, int mask, int bits) {
    return FloatVector.fromArray(F, values, at)
        .reinterpretAsInts()
        .and(mask)
        .max(FloatVector.fromArray(F, values, at + LANES).reinterpretAsInts().and(mask))
        .max(FloatVector.fromArray(F, values, at + 2 * LANES).reinterpretAsInts().and(mask))
        .max(FloatVector.fromArray(F, values, at + 3 * LANES).reinterpretAsInts().and(mask))
        .compare(GT, bits)
        .anyTrue();
  }

  @Override
  public float weightedAbsSum(
      float[] weights, int weightsFrom, float[] values, int from, int length) {
    FloatVector sum = FloatVector.zero(F);
    int i = 0;
    for (; i + LANES <= length; i += LANES) {
      sum =
          FloatVector.fromArray(F, values, from + i)
              .abs()
              .fma(FloatVector.fromArray(F, weights, weightsFrom + i), sum);
    }
    return sum.reduceLanes(ADD)
        + PLAIN.weightedAbsSum(weights, weightsFrom + i, values, from + i, length - i);
  }

  @Override
  public int countBelow(float[] values, int from, int to, float level) {
    FloatVector zero = FloatVector.zero(F);
    FloatVector count = zero;
    int i = from;
    for (; i + LANES <= to; i += LANES) {
      count =
          count.add(zero.blend(1f, FloatVector.fromArray(F, values, i).abs().compare(LT, level)));
    }
    return (int) count.reduceLanes(ADD) + PLAIN.countBelow(values, i, to, level);
  }

  @Override
  public double reweightedSlope(float[] x, float[] y, float alpha, float epsilon) {
    FloatVector xy = FloatVector.zero(F);
    FloatVector xx = xy;
    int i = 0;
    for (; i + LANES <= x.length; i += LANES) {
      FloatVector xs = FloatVector.fromArray(F, x, i);
      FloatVector ys = FloatVector.fromArray(F, y, i);
      FloatVector weighted = xs.div(ys.sub(xs.mul(alpha)).abs().sqrt().add(epsilon));
      xy = weighted.fma(ys, xy);
      xx = weighted.fma(xs, xx);
    }
    return PlainSimd.finishSlope(x, y, alpha, epsilon, i, xy.reduceLanes(ADD), xx.reduceLanes(ADD));
  }

  @Override
  public void addBeamPower(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float[] power) {
    int j = 0;
    for (; j + LANES <= power.length; j += LANES) {
      FloatVector reRe = FloatVector.zero(F);
      FloatVector imIm = reRe;
      FloatVector reIm = reRe;
      FloatVector imRe = reRe;
      for (int c = 0, at = j; c < aRe.length; c++, at += power.length) {
        FloatVector re = FloatVector.broadcast(F, aRe[c]);
        FloatVector im = FloatVector.broadcast(F, aIm[c]);
        FloatVector otherRe = FloatVector.fromArray(F, bRe, at);
        FloatVector otherIm = FloatVector.fromArray(F, bIm, at);
        reRe = re.fma(otherRe, reRe);
        imIm = im.fma(otherIm, imIm);
        reIm = re.fma(otherIm, reIm);
        imRe = im.fma(otherRe, imRe);
      }
      FloatVector re = reRe.sub(imIm);
      FloatVector im = reIm.add(imRe);
      re.fma(re, im.fma(im, FloatVector.fromArray(F, power, j))).intoArray(power, j);
    }
    PlainSimd.finishBeamPower(aRe, aIm, bRe, bIm, power, j);
  }
}
