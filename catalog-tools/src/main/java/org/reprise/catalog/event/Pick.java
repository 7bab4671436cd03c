package org.reprise.catalog.event;

import java.io.Serializable;
import java.time.Instant;

/** When a phase of a known event reached a station. The case of a phase name matters: pP, PP. */
public record Pick(String eventId, String station, String phase, Instant time)
    implements Serializable {}
