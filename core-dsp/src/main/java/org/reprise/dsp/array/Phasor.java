package org.reprise.dsp.array;

/** Multiplies by {@code exp(2 pi i f t)} for evenly spaced f, without a sine for each. */
final class Phasor {
  private final double stepCos;
  private final double stepSin;
  private double cos;
  private double sin;

  Phasor(double firstHz, double stepHz, double seconds) {
    cos = Math.cos(2 * Math.PI * firstHz * seconds);
    sin = Math.sin(2 * Math.PI * firstHz * seconds);
    stepCos = Math.cos(2 * Math.PI * stepHz * seconds);
    stepSin = Math.sin(2 * Math.PI * stepHz * seconds);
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
