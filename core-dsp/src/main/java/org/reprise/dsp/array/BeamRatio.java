package org.reprise.dsp.array;

/**
 * The stack of correlation traces over the mean of each trace's nearest local maximum (Gibbons and
 * Ringdal 2006, eq. 30). It is 1 when all channels peak together.
 */
public final class BeamRatio {
  private BeamRatio() {}

  /** The ratio at index {@code at}; {@code sign} is -1 to look at minima instead. */
  public static double of(float[][] traces, int at, int sign) {
    double beam = 0;
    double maxima = 0;
    for (float[] trace : traces) {
      beam += sign * trace[at];
      maxima += nearestMaximum(trace, at, sign);
    }
    return maxima > 0 ? Math.min(1, beam / maxima) : 0;
  }

  private static double nearestMaximum(float[] trace, int at, int sign) {
    for (int distance = 0; distance < Math.min(at, trace.length - 1 - at); distance++) {
      double found =
          Math.max(maximum(trace, at - distance, sign), maximum(trace, at + distance, sign));
      if (found > Double.NEGATIVE_INFINITY) {
        return found;
      }
    }
    return sign * trace[at];
  }

  private static double maximum(float[] trace, int i, int sign) {
    float value = sign * trace[i];
    return value >= sign * trace[i - 1] && value >= sign * trace[i + 1]
        ? value
        : Double.NEGATIVE_INFINITY;
  }
}
