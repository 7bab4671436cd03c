package org.reprise.jobs.search.run;

import java.io.Serializable;

/** An arrival of an event. The residual is the arrival's origin time minus the event's. */
public record Association(String eventId, String arrivalId, double residualS)
    implements Serializable {}
