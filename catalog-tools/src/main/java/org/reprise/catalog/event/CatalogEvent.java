package org.reprise.catalog.event;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;

/**
 * A known event.
 *
 * @param time the origin time
 * @param depthKm down from sea level, so negative above it
 * @param magnitude null when the catalogue gives none
 */
public record CatalogEvent(
    String id, Instant time, GeoPoint epicentre, double depthKm, @Nullable Double magnitude)
    implements Serializable {}
