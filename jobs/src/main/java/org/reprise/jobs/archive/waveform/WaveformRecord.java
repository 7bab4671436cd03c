package org.reprise.jobs.archive.waveform;

import java.util.Optional;
import org.reprise.catalog.station.ChannelId;

/** Evenly spaced samples of one channel, held as the file encodes them. */
public interface WaveformRecord {
  ChannelId channel();

  /** The time of the first sample, with the header's corrections applied. */
  long startNanos();

  double rateHz();

  int sampleCount();

  /** A new array of {@link #sampleCount} samples on every call. */
  double[] decode() throws DamagedRecordException;

  /**
   * The publication version. SEED's quality codes R, D, Q and M count as 1 to 4, and a format
   * without any as D.
   */
  int version();

  /** What is odd about a record that can be decoded, if anything. */
  Optional<String> doubt();

  /** One sample interval after the last sample. */
  default long endNanos() {
    return startNanos() + RecordHeader.nanosOf(sampleCount(), rateHz());
  }
}
