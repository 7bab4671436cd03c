package org.reprise.jobs.search.run;

import java.time.Instant;

/** A span of one day in which a station had usable data on some channel. */
public record UptimeRow(String station, Instant day, Instant start, Instant end) {}
