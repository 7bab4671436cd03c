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
    float[] sums = new float[step];
    int inFours = window.length / (4 * LANES) * (4 * LANES);
    int k = 0;
    // The last sums run on past the wanted lags, wherever the data has room for that.
    for (; k < out.length && from + k + step + window.length - 1 <= data.length; k += step) {
      slideFours(window, inFours, data, from + k, sums);
      slideRest(window, inFours, data, from + k, sums);
      System.arraycopy(sums, 0, out, k, Math.min(step, out.length - k));
    }
    for (; k < out.length; k++) {
      out[k] = (float) dot(window, 0, data, from + k, window.length);
    }
  }

  /** Taps one vector apart meet the same data, so four of them share each unaligned load. */
  private static void slideFours(float[] window, int taps, float[] data, int from, float[] out) {
    FloatVector s0 = FloatVector.zero(F);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector s5 = s0;
    FloatVector s6 = s0;
    FloatVector s7 = s0;
    for (int n = 0; n < taps / 4; n++) {
      int i = (n + 3 * (n & -LANES)) & INDEX;
      int p = (from + i) & INDEX;
      FloatVector w0 = FloatVector.broadcast(F, window[i]);
      FloatVector w1 = FloatVector.broadcast(F, window[i + LANES]);
      FloatVector w2 = FloatVector.broadcast(F, window[i + 2 * LANES]);
      FloatVector w3 = FloatVector.broadcast(F, window[i + 3 * LANES]);
      FloatVector x = FloatVector.fromArray(F, data, p);
      s0 = x.fma(w0, s0);
      x = FloatVector.fromArray(F, data, p + LANES);
      s0 = x.fma(w1, s0);
      s1 = x.fma(w0, s1);
      x = FloatVector.fromArray(F, data, p + 2 * LANES);
      s0 = x.fma(w2, s0);
      s1 = x.fma(w1, s1);
      s2 = x.fma(w0, s2);
      x = FloatVector.fromArray(F, data, p + 3 * LANES);
      s0 = x.fma(w3, s0);
      s1 = x.fma(w2, s1);
      s2 = x.fma(w1, s2);
      s3 = x.fma(w0, s3);
      x = FloatVector.fromArray(F, data, p + 4 * LANES);
      s1 = x.fma(w3, s1);
      s2 = x.fma(w2, s2);
      s3 = x.fma(w1, s3);
      s4 = x.fma(w0, s4);
      x = FloatVector.fromArray(F, data, p + 5 * LANES);
      s2 = x.fma(w3, s2);
      s3 = x.fma(w2, s3);
      s4 = x.fma(w1, s4);
      s5 = x.fma(w0, s5);
      x = FloatVector.fromArray(F, data, p + 6 * LANES);
      s3 = x.fma(w3, s3);
      s4 = x.fma(w2, s4);
      s5 = x.fma(w1, s5);
      s6 = x.fma(w0, s6);
      x = FloatVector.fromArray(F, data, p + 7 * LANES);
      s4 = x.fma(w3, s4);
      s5 = x.fma(w2, s5);
      s6 = x.fma(w1, s6);
      s7 = x.fma(w0, s7);
      x = FloatVector.fromArray(F, data, p + 8 * LANES);
      s5 = x.fma(w3, s5);
      s6 = x.fma(w2, s6);
      s7 = x.fma(w1, s7);
      x = FloatVector.fromArray(F, data, p + 9 * LANES);
      s6 = x.fma(w3, s6);
      s7 = x.fma(w2, s7);
      x = FloatVector.fromArray(F, data, p + 10 * LANES);
      s7 = x.fma(w3, s7);
    }
    s0.intoArray(out, 0);
    s1.intoArray(out, LANES);
    s2.intoArray(out, 2 * LANES);
    s3.intoArray(out, 3 * LANES);
    s4.intoArray(out, 4 * LANES);
    s5.intoArray(out, 5 * LANES);
    s6.intoArray(out, 6 * LANES);
    s7.intoArray(out, 7 * LANES);
  }

  /** Eight independent sums fill two multiply-add pipes of latency four. */
  private static void slideRest(float[] window, int first, float[] data, int from, float[] out) {
    FloatVector s0 = FloatVector.fromArray(F, out, 0);
    FloatVector s1 = FloatVector.fromArray(F, out, LANES);
    FloatVector s2 = FloatVector.fromArray(F, out, 2 * LANES);
    FloatVector s3 = FloatVector.fromArray(F, out, 3 * LANES);
    FloatVector s4 = FloatVector.fromArray(F, out, 4 * LANES);
    FloatVector s5 = FloatVector.fromArray(F, out, 5 * LANES);
    FloatVector s6 = FloatVector.fromArray(F, out, 6 * LANES);
    FloatVector s7 = FloatVector.fromArray(F, out, 7 * LANES);
    for (int i = first; i < window.length; i++) {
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
    s0.intoArray(out, 0);
    s1.intoArray(out, LANES);
    s2.intoArray(out, 2 * LANES);
    s3.intoArray(out, 3 * LANES);
    s4.intoArray(out, 4 * LANES);
    s5.intoArray(out, 5 * LANES);
    s6.intoArray(out, 6 * LANES);
    s7.intoArray(out, 7 * LANES);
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
