package org.reprise.jobs.analysis.sensitivity;

import java.io.Serializable;
import java.time.Instant;

/**
 * One scaled copy of the master in one stretch of noise.
 *
 * @param time when the copy's phase arrives
 * @param scale its amplitude over the master's; 0 is the control, noise alone
 * @param cc the array's statistic at the true lag
 * @param alpha the measured amplitude over the master's
 */
public record Trial(
    Instant time,
    double scale,
    boolean byBeam,
    boolean byChannel,
    boolean byArray,
    double cc,
    double alpha)
    implements Serializable {}
