package org.reprise.catalog.event;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;

/**
 * A known event.
 *
 * @param time the origin time
 * @param epicentre may be {@link GeoPoint#UNKNOWN} in a catalogue of masters, and the depth is then
 *     NaN
 * @param depthKm down from sea level, so negative above it
 * @param magnitude null when the catalogue gives none
 */
public record CatalogEvent(
    String id, Instant time, GeoPoint epicentre, double depthKm, @Nullable Double magnitude)
    implements Serializable {
  /** From a table's row, which has nulls where there is no position. */
  public static CatalogEvent of(
      String id,
      Instant time,
      @Nullable Double latitude,
      @Nullable Double longitude,
      @Nullable Double depthKm,
      @Nullable Double magnitude) {
    return new CatalogEvent(
        id,
        time,
        GeoPoint.of(latitude, longitude),
        depthKm == null ? Double.NaN : depthKm,
        magnitude);
  }

  /** Null without a position, like the next two. */
  public @Nullable Double latitude() {
    return epicentre.isKnown() ? epicentre.latitudeDeg() : null;
  }

  public @Nullable Double longitude() {
    return epicentre.isKnown() ? epicentre.longitudeDeg() : null;
  }

  public @Nullable Double depth() {
    return epicentre.isKnown() ? depthKm : null;
  }
}
