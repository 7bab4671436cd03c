package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.TravelTimes;
import org.reprise.catalog.traveltime.VelocityModel;

/**
 * A row of the table of masters. The position and the magnitude are null where the catalogue has
 * none.
 */
public record Master(
    String masterId,
    Instant originTime,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double depthKm,
    @Nullable Double magnitude)
    implements Serializable {

  public static Master of(CatalogEvent event) {
    return new Master(
        event.id(),
        Times.ofMicros(Times.micros(event.time())),
        event.latitude(),
        event.longitude(),
        event.depth(),
        event.magnitude());
  }

  public GeoPoint epicentre() {
    return GeoPoint.of(latitude, longitude);
  }

  public CatalogEvent event() {
    return CatalogEvent.of(masterId, originTime, latitude, longitude, depthKm, magnitude);
  }

  /** Empty without both positions, or if the model has no such phase there. */
  public Optional<Prediction> predict(VelocityModel model, String phase, Station station) {
    return station
        .position()
        .filter(site -> epicentre().isKnown() && TravelTimes.knows(phase))
        .flatMap(
            site ->
                model.predict(
                    phase, epicentre().distanceDeg(site), event().depthKm(), station.heightM()));
  }
}
