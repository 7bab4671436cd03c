package org.reprise.dsp.condition;

/** The samples of one record, timed by its own header. */
public record Packet(long startNanos, double rateHz, double[] samples) {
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
