package org.reprise.dsp.array;

/**
 * The best plane wave.
 *
 * @param relativePower the beam's power over the channels' mean power, from 0 to 1
 */
public record FkPeak(Slowness slowness, double relativePower) {}
