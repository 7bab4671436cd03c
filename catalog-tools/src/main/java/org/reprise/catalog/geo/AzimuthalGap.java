package org.reprise.catalog.geo;

import java.util.Arrays;

/** The widest sector, seen from a source, that holds no station. */
public final class AzimuthalGap {
  private AzimuthalGap() {}

  /** The gap; 360 for one azimuth or none. An azimuth of NaN is unknown and closes no gap. */
  public static double degrees(double[] azimuthsDeg) {
    double[] sorted =
        Arrays.stream(azimuthsDeg)
            .filter(Double::isFinite)
            .map(azimuth -> (azimuth % 360 + 360) % 360)
            .sorted()
            .toArray();
    if (sorted.length == 0) {
      return 360;
    }
    double gap = 360 - (sorted[sorted.length - 1] - sorted[0]);
    for (int i = 1; i < sorted.length; i++) {
      gap = Math.max(gap, sorted[i] - sorted[i - 1]);
    }
    return gap;
  }
}
