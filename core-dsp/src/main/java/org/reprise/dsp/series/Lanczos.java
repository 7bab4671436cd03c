package org.reprise.dsp.series;

/** Interpolation by a sinc under a sinc window. */
public final class Lanczos {
  /** Enough samples to either side for signals of up to 0.8 of the Nyquist frequency. */
  public static final int REACH = 4;

  private Lanczos() {}

  /** The weight of a sample at some distance, for a kernel of some reach. */
  public static double weight(double distance, int reach) {
    double u = Math.PI * distance;
    return u == 0
        ? 1
        : Math.abs(distance) < reach ? Math.sin(u) * Math.sin(u / reach) * reach / (u * u) : 0;
  }

  /**
   * For the value at a fraction after a sample: the weights of those from {@link #REACH} before it
   * on.
   */
  public static float[] taps(double fraction) {
    float[] taps = new float[2 * REACH + 1];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) weight(i - REACH - fraction, REACH);
    }
    return taps;
  }
}
