package org.reprise.jobs.demo.synthetic;

import java.time.Duration;
import java.time.Instant;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelId;

/**
 * One synthetic channel.
 *
 * @param station the name of its array, or else its own station code
 * @param firstSample the time of sample 0
 */
record Sensor(
    ChannelId id,
    String station,
    GeoPoint position,
    double rateHz,
    double countsPerMetrePerSecond,
    Instant firstSample) {

  /** Signals and noise share one band, so a signal-to-noise ratio holds in any part of it. */
  static final double LOW_HZ = 0.7;

  double highHz() {
    return Math.min(8, 0.4 * rateHz);
  }

  double secondsTo(Instant time) {
    Duration elapsed = Duration.between(firstSample, time);
    return elapsed.toSeconds() + elapsed.toNanosPart() / 1e9;
  }

  /** The first sample at or after a time, give or take rounding. */
  long indexAt(Instant time) {
    return (long) Math.ceil(secondsTo(time) * rateHz - 1e-6);
  }

  Instant timeOf(long index) {
    return firstSample.plusNanos(Math.round(index * 1e9 / rateHz));
  }
}
