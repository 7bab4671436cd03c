package org.reprise.jobs.demo;

import java.time.Instant;

/**
 * An event in the demo archive.
 *
 * @param masterId the master it repeats; a master's own id
 * @param offsetKm from that master
 * @param snr the RMS of the signal's first 10 s over the RMS of the noise, on one trace, 0.7-8 Hz
 */
public record Planted(
    String id,
    String masterId,
    Instant originTime,
    double magnitude,
    double offsetKm,
    double snr,
    boolean isMaster) {}
