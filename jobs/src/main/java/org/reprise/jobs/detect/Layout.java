package org.reprise.jobs.detect;

import org.reprise.dsp.array.ArrayGeometry;

/** Some of a laid template's windows, and what their sites can resolve in its band. */
record Layout(int[] windows, ArrayGeometry geometry, boolean isArray, double resolutionSPerKm) {
  static Layout of(Laid laid, int[] windows) {
    ArrayGeometry geometry = laid.geometry(windows);
    return new Layout(
        windows,
        geometry,
        geometry.isArray(),
        geometry.resolutionSPerKm(laid.template().processing().filter().highHz()));
  }
}
