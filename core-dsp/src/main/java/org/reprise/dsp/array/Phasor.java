package org.reprise.dsp.array;

/** Multiplies by {@code exp(2 pi i f t)} for evenly spaced f, without a sine for each. */
final class Phasor {
  /** The sine's coefficients, the highest first. */
  private static final double[] TAYLOR = {
    1 / 6227020800.0, -1 / 39916800.0, 1 / 362880.0, -1 / 5040.0, 1 / 120.0, -1 / 6.0, 1
  };

  private final double stepCos;
  private final double stepSin;
  private double cos;
  private double sin;

  Phasor(double firstHz, double stepHz, double seconds) {
    double first = firstHz * seconds;
    double step = stepHz * seconds;
    cos = cosine(first);
    sin = cosine(first - 0.25);
    stepCos = cosine(step);
    stepSin = cosine(step - 0.25);
  }

  /**
   * Of an angle in turns, to 1e-9. Cheaper than the JDK's, of which an arrival would need hundreds.
   */
  private static double cosine(double turns) {
    // The sine of the angle to the nearest zero, which is within a right angle.
    double x = 2 * Math.PI * (0.25 - Math.abs(turns - Math.rint(turns)));
    double sum = 0;
    for (double term : TAYLOR) {
      sum = sum * (x * x) + term;
    }
    return x * sum;
  }

  double re(double re, double im) {
    return re * cos - im * sin;
  }

  double im(double re, double im) {
    return re * sin + im * cos;
  }

  void advance() {
    double next = re(stepCos, stepSin);
    sin = im(stepCos, stepSin);
    cos = next;
  }
}
