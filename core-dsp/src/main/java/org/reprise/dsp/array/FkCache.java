package org.reprise.dsp.array;

import java.util.HashMap;
import java.util.Map;
import org.reprise.dsp.condition.BandPass;

/** The few f-k grids that a station needs, each of which costs far more to make than to use. */
public final class FkCache {
  private static final int MOST = 64;

  private record Key(ArrayGeometry geometry, BandPass band, int windowSamples) {}

  private final double rangeSPerKm;
  private final Map<Key, FkAnalysis> made = new HashMap<>();

  public FkCache(double rangeSPerKm) {
    this.rangeSPerKm = rangeSPerKm;
  }

  public FkAnalysis get(ArrayGeometry geometry, BandPass band, int windowSamples) {
    if (made.size() > MOST) {
      made.clear();
    }
    return made.computeIfAbsent(
        new Key(geometry, band, windowSamples),
        key -> FkAnalysis.quick(geometry, band, windowSamples, rangeSPerKm));
  }
}
