package org.reprise.jobs.archive.waveform;

import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Gain;
import org.reprise.catalog.station.Instrument;

/**
 * What is known of a record without touching its samples.
 *
 * @param offset the record's first byte in the file
 * @param length in bytes
 * @param latitude of the sensor in degrees, where the format gives it
 * @param gain where the format gives it, like the instrument
 */
public record RecordHeader(
    ChannelId channel,
    long startNanos,
    double rateHz,
    int sampleCount,
    long offset,
    int length,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double elevationM,
    @Nullable Gain gain,
    @Nullable Instrument instrument) {

  /**
   * Ends the unit of a gain from a header, which keeps it from being compared with one from station
   * metadata: a calib is often left at 1.
   */
  public static final String CALIB_MARK = " by calib";

  private static final double MAX_RATE_HZ = 1e6;

  /** Generous: a full 4096-byte Steim 2 record at 0.01 Hz lasts under 8 days. */
  private static final double MAX_SECONDS = 32 * 86_400.0;

  /** One sample interval after the last sample. */
  public long endNanos() {
    return startNanos + nanosOf(sampleCount, rateHz);
  }

  static long nanosOf(long samples, double rateHz) {
    return Math.round(samples * 1e9 / rateHz);
  }

  /** Whether an instrument could have written such a record. False for NaN. */
  static boolean isPlausible(int samples, double rateHz) {
    return rateHz > 0 && rateHz <= MAX_RATE_HZ && samples / rateHz <= MAX_SECONDS;
  }
}
