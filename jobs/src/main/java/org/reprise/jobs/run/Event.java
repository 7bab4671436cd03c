package org.reprise.jobs.run;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Arrivals of one master that agree. The position is the master's.
 *
 * @param magnitude the master's plus {@code rm}; null if either is unknown
 * @param isMaster whether this is the master finding itself
 */
public record Event(
    String eventId,
    Instant originTime,
    String masterId,
    double latitude,
    double longitude,
    double depthKm,
    @Nullable Double magnitude,
    int nStations,
    double ccSum,
    int nArrivals,
    @Nullable Double rm,
    double azimuthalGapDeg,
    double rmsResidualS,
    boolean isMaster)
    implements Serializable {

  public static final Comparator<Event> BY_TIME =
      Comparator.comparing(Event::originTime).thenComparing(Event::eventId);
}
