package org.reprise.jobs.demo.synthetic;

import java.util.ArrayList;
import java.util.List;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.geo.Offset;

/** An array laid out like NORES: a centre, then rings of 3, 5, 7 and so on. */
final class Rings {
  private Rings() {}

  /** The centre first. The aperture is the greatest distance between two elements. */
  static List<GeoPoint> layOut(GeoPoint centre, int elements, double apertureKm) {
    List<Offset> offsets = new ArrayList<>(List.of(new Offset(0, 0)));
    for (int ring = 1; offsets.size() < elements; ring++) {
      int count = Math.min(2 * ring + 1, elements - offsets.size());
      double radius = Math.pow(ring, 1.2);
      for (int i = 0; i < count; i++) {
        // Each ring is turned, so that elements do not line up in spokes.
        double azimuthRad = 2 * Math.PI * i / count + 0.7 * ring;
        offsets.add(new Offset(radius * Math.sin(azimuthRad), radius * Math.cos(azimuthRad)));
      }
    }
    double widest = 0;
    for (Offset a : offsets) {
      for (Offset b : offsets) {
        widest = Math.max(widest, Math.hypot(a.eastKm() - b.eastKm(), a.northKm() - b.northKm()));
      }
    }
    double scale = apertureKm / widest;
    return offsets.stream()
        .map(offset -> centre.moved(scale * offset.eastKm(), scale * offset.northKm()))
        .toList();
  }
}
