package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.Gain;
import org.reprise.catalog.station.Instrument;

/**
 * The byte range of a file that holds one channel's records of one rate that start within one
 * two-hour bucket of absolute time. Other records may lie between them, and there may be gaps. In a
 * wfdisc the bytes are those of the rows.
 *
 * @param file a URI
 * @param format the name of the waveform format
 * @param channel NET.STA.LOC.CHA, as the file gives it
 * @param start the earliest sample
 * @param end one sample interval after the latest sample, which may be past the bucket's end
 * @param sampleRateHz of the first record; the others are within one part in 10,000
 * @param latitude of the sensor in degrees, where the file gives it
 * @param gain of all the records, where the file gives it, like the instrument
 */
public record Extent(
    String file,
    String format,
    String channel,
    Instant start,
    Instant end,
    double sampleRateHz,
    long offset,
    long length,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double elevationM,
    @Nullable Gain gain,
    @Nullable Instrument instrument)
    implements Serializable {

  private static final long BUCKET_NANOS = Duration.ofHours(2).toNanos();

  /** Some digitisers state a freshly measured rate in every record. */
  private static final double RATE_TOLERANCE = 1e-4;

  /** In an order that does not depend on the shuffle that brought them. */
  public static List<Extent> sorted(Iterable<Extent> extents) {
    List<Extent> list = new ArrayList<>();
    extents.forEach(list::add);
    list.sort(
        Comparator.comparing(Extent::start)
            .thenComparing(Extent::file)
            .thenComparingLong(Extent::offset));
    return list;
  }

  static long bucketOf(long nanos) {
    return Math.floorDiv(nanos, BUCKET_NANOS);
  }

  static boolean sameRate(double extentHz, double recordHz) {
    return Math.abs(recordHz - extentHz) <= RATE_TOLERANCE * extentHz;
  }
}
