package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;

/** A row of the table of masters. The magnitude is null where the catalogue has none. */
public record Master(
    String masterId,
    Instant originTime,
    double latitude,
    double longitude,
    double depthKm,
    @Nullable Double magnitude)
    implements Serializable {

  public static Master of(CatalogEvent event) {
    return new Master(
        event.id(),
        Times.ofMicros(Times.micros(event.time())),
        event.epicentre().latitudeDeg(),
        event.epicentre().longitudeDeg(),
        event.depthKm(),
        event.magnitude());
  }

  public GeoPoint epicentre() {
    return new GeoPoint(latitude, longitude);
  }

  public CatalogEvent event() {
    return new CatalogEvent(masterId, originTime, epicentre(), depthKm, magnitude);
  }
}
