package org.reprise.jobs.associate;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.input.Times;

/** The columns of an arrival that association reads. */
record PassedArrival(
    String arrivalId,
    String masterId,
    String station,
    String phase,
    Instant arrivalTime,
    Instant originTime,
    double cc,
    @Nullable Double rm,
    @Nullable Double azimuthDeg,
    @Nullable String rejectedBy) {

  Match match() {
    return new Match(
        arrivalId,
        masterId,
        station,
        phase,
        Times.micros(arrivalTime),
        Times.micros(originTime),
        cc,
        rm == null ? Double.NaN : rm,
        azimuthDeg == null ? Double.NaN : azimuthDeg);
  }
}
