package org.reprise.dsp.series;

import java.io.Serializable;

/** Sample {@code n} lies {@code n * periodNanos} after 1970-01-01T00:00:00Z, on every channel. */
public record SampleGrid(long periodNanos) implements Serializable {
  public static SampleGrid ofRate(double rateHz) {
    return new SampleGrid(Math.round(1e9 / rateHz));
  }

  public double rateHz() {
    return 1e9 / periodNanos;
  }

  public long nanosAt(long index) {
    return index * periodNanos;
  }

  /** The first sample at or after a time. */
  public long ceiling(long nanos) {
    return -Math.floorDiv(-nanos, periodNanos);
  }

  public long nearest(long nanos) {
    return Math.floorDiv(nanos + periodNanos / 2, periodNanos);
  }

  /** A duration as the nearest whole number of samples. */
  public int samples(double seconds) {
    return (int) Math.round(seconds * rateHz());
  }
}
