package org.reprise.jobs.search.associate;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.search.run.Associable;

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
    @Nullable String rejectedBy)
    implements Associable {}
