package org.reprise.dsp.simd;

/** The plain twin, which also finishes the vector loops' last few elements. */
final class PlainSimd implements Simd {
  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public double dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += (double) a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public void slide(float[] window, float[] data, int from, float[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = (float) dot(window, 0, data, from + k, window.length);
    }
  }

  @Override
  public void add(float[] sum, float[] terms, int from, int length) {
    for (int i = 0; i < length; i++) {
      sum[i] += terms[from + i];
    }
  }

  @Override
  public int firstAbove(float[] values, int from, int to, float level, boolean either) {
    for (int i = from; i < to; i++) {
      if (values[i] > level || (either && -values[i] > level)) {
        return i;
      }
    }
    return to;
  }

  @Override
  public float weightedAbsSum(
      float[] weights, int weightsFrom, float[] values, int from, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += weights[weightsFrom + i] * Math.abs(values[from + i]);
    }
    return (float) sum;
  }

  @Override
  public int countBelow(float[] values, int from, int to, float level) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += Math.abs(values[i]) < level ? 1 : 0;
    }
    return count;
  }

  @Override
  public double reweightedSlope(float[] x, float[] y, float alpha, float epsilon) {
    return finishSlope(x, y, alpha, epsilon, 0, 0, 0);
  }

  static double finishSlope(
      float[] x, float[] y, float alpha, float epsilon, int from, double xy, double xx) {
    for (int i = from; i < x.length; i++) {
      double weighted = x[i] / (epsilon + Math.sqrt(Math.abs(y[i] - alpha * x[i])));
      xy += weighted * y[i];
      xx += weighted * x[i];
    }
    return xy / xx;
  }

  @Override
  public void addBeamPower(float[] aRe, float[] aIm, float[] bRe, float[] bIm, float[] power) {
    finishBeamPower(aRe, aIm, bRe, bIm, power, 0);
  }

  static void finishBeamPower(
      float[] aRe, float[] aIm, float[] bRe, float[] bIm, float[] power, int from) {
    for (int j = from; j < power.length; j++) {
      float re = 0;
      float im = 0;
      for (int c = 0, at = j; c < aRe.length; c++, at += power.length) {
        re += aRe[c] * bRe[at] - aIm[c] * bIm[at];
        im += aRe[c] * bIm[at] + aIm[c] * bRe[at];
      }
      power[j] += re * re + im * im;
    }
  }
}
