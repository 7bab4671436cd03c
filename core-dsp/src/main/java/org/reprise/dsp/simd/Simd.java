package org.reprise.dsp.simd;

/** Loops that the JIT compiler does not vectorise by itself: reductions and shifted reads. */
public interface Simd {
  /** Whether this JVM has the vector module and hardware that it runs well on. */
  static boolean vectorsAvailable() {
    return SimdChoice.BEST != SimdChoice.PLAIN;
  }

  static Simd best() {
    return SimdChoice.BEST;
  }

  double dot(double[] a, int aFrom, double[] b, int bFrom, int length);

  /** Good to single precision at any amplitude: nothing overflows or underflows. */
  double dot(float[] a, int aFrom, float[] b, int bFrom, int length);

  /** {@code out[k] = sum over i of window[i] * data[from + k + i]}, for every element of out. */
  void slide(float[] window, float[] data, int from, float[] out);

  /** {@code sum[i] += terms[from + i]} for {@code i < length}. */
  void add(float[] sum, float[] terms, int from, int length);

  /** The first index whose value (or size, if {@code either}) exceeds a level, else {@code to}. */
  int firstAbove(float[] values, int from, int to, float level, boolean either);

  /** The sum of {@code weights[weightsFrom + i] * abs(values[from + i])}. */
  float weightedAbsSum(float[] weights, int weightsFrom, float[] values, int from, int length);

  /** How many values are smaller in size than a level. */
  int countBelow(float[] values, int from, int to, float level);

  /**
   * One step of reweighted least squares: {@code sum(w x y) / sum(w x x)}, with {@code w = 1 /
   * (epsilon + sqrt(abs(y - alpha x)))}.
   */
  double reweightedSlope(float[] x, float[] y, float alpha, float epsilon);

  /**
   * Adds to {@code power[j]} the squared size of the complex sum over {@code c} of {@code a[c] *
   * b[c * power.length + j]}.
   */
  void addBeamPower(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float[] power);
}
