package org.reprise.dsp.condition;

import java.util.Arrays;

/**
 * The samples of one record, timed by its own header.
 *
 * @param version higher for a copy that has had more care
 */
public record Packet(long startNanos, double rateHz, double[] samples, int version) {
  public Packet(long startNanos, double rateHz, double[] samples) {
    this(startNanos, rateHz, samples, 0);
  }

  Packet part(int from, int to) {
    return new Packet(nanosAt(from), rateHz, Arrays.copyOfRange(samples, from, to), version);
  }

  /** The sample nearest a time, or the nearer end. */
  int indexAt(long nanos) {
    return (int) Math.max(0, Math.min(samples.length, Math.round(-samplesAfter(nanos))));
  }

  long nanosAt(int index) {
    return startNanos + Math.round(index * 1e9 / rateHz);
  }

  long endNanos() {
    return nanosAt(samples.length);
  }

  /** How many samples after a time this packet starts. */
  double samplesAfter(long nanos) {
    return (startNanos - nanos) * 1e-9 * rateHz;
  }

  /** Whether two rates are one nominal rate, each perhaps a hair off. */
  boolean sameRate(Packet other) {
    return Math.abs(rateHz / other.rateHz - 1) < 1e-3;
  }
}
