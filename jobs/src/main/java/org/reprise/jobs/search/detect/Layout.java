package org.reprise.jobs.search.detect;

import org.reprise.dsp.array.ArrayGeometry;

/** Some of a laid template's windows, and what their sites can resolve in its band. */
record Layout(int[] windows, ArrayGeometry geometry, boolean isArray, double resolutionSPerKm) {
  static Layout of(TemplateOnData overlay, int[] windows) {
    ArrayGeometry geometry = overlay.geometry(windows);
    return new Layout(
        windows,
        geometry,
        geometry.isArray(),
        geometry.resolutionSPerKm(overlay.template().processing().signalHz()));
  }
}
