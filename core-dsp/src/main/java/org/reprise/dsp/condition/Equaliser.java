package org.reprise.dsp.condition;

import java.util.function.DoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.jtransforms.fft.DoubleFFT_1D;

/** Makes a window look as if another sensor had recorded it. */
public final class Equaliser {
  private Equaliser() {}

  /**
   * Multiplies the spectrum by a ratio of responses. That is held at its values an octave outside
   * the band, where the samples have little left but the ratio may grow without bound.
   */
  public static float[] apply(float[] window, BandPass band, DoubleFunction<Complex> ratioAtHz) {
    double rateHz = band.grid().rateHz();
    int size = 4 * Integer.highestOneBit(window.length + (int) (4 * rateHz / band.lowHz()));
    double[] spectrum = new double[size];
    for (int i = 0; i < window.length; i++) {
      spectrum[i] = window[i];
    }
    DoubleFFT_1D fft = new DoubleFFT_1D(size);
    fft.realForward(spectrum);
    spectrum[0] = 0;
    spectrum[1] = 0;
    for (int bin = 1; bin < size / 2; bin++) {
      double hz = Math.max(band.lowHz() / 2, Math.min(2 * band.highHz(), bin * rateHz / size));
      Complex value =
          new Complex(spectrum[2 * bin], spectrum[2 * bin + 1]).multiply(ratioAtHz.apply(hz));
      spectrum[2 * bin] = value.getReal();
      spectrum[2 * bin + 1] = value.getImaginary();
    }
    fft.realInverse(spectrum, true);
    float[] out = new float[window.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) spectrum[i];
    }
    return out;
  }
}
