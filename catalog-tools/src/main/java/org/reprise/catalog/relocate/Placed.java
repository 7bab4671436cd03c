package org.reprise.catalog.relocate;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table of locations. All that follows {@code nReadings} is null unless the flag is
 * null.
 *
 * @param flag why the event was not placed
 * @param eastKm from the centroid of the family's placed events, as are the errors (one standard
 *     deviation)
 * @param depthErrorKm null when depth is fixed
 */
public record Placed(
    String eventId,
    @Nullable Integer family,
    @Nullable String flag,
    int nReadings,
    @Nullable Double eastKm,
    @Nullable Double northKm,
    @Nullable Double eastErrorKm,
    @Nullable Double northErrorKm,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double depthKm,
    @Nullable Double depthErrorKm,
    @Nullable Instant originTime,
    @Nullable Double originTimeErrorS,
    @Nullable Double rmsResidualS)
    implements Serializable {
  static Placed flagged(String eventId, @Nullable Integer family, String flag, int readings) {
    return new Placed(
        eventId, family, flag, readings, null, null, null, null, null, null, null, null, null, null,
        null);
  }
}
