package org.reprise.jobs.search.run;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;

/**
 * An event that was made a master. It has its parent's position, and the magnitude of its event.
 *
 * @param rootId the catalogue master at the head of its line
 * @param generation 1 if that master found it
 */
public record Promoted(
    String masterId,
    String parentId,
    String rootId,
    int generation,
    Instant originTime,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double depthKm,
    @Nullable Double magnitude)
    implements Serializable {
  public static Promoted of(Event event) {
    return new Promoted(
        event.eventId(),
        event.masterId(),
        event.rootMasterId(),
        event.generation() + 1,
        event.originTime(),
        event.latitude(),
        event.longitude(),
        event.depthKm(),
        event.magnitude());
  }

  public CatalogEvent event() {
    return CatalogEvent.of(masterId, originTime, latitude, longitude, depthKm, magnitude);
  }
}
