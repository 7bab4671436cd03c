package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.time.TimeSpan;

/** One station in one of the spans that tile all time, such as a day. */
public record StationTile(String station, long index)
    implements Serializable, Comparable<StationTile> {
  /** The tiles of every station that need an extent, when each reads some seconds around itself. */
  public static List<StationTile> needing(
      Extent extent,
      StationMap stations,
      long lengthNanos,
      double beforeSeconds,
      double afterSeconds) {
    // A tile that looks ahead needs data from after itself, so the paddings change sides.
    TimeSpan reach =
        TimeSpan.of(extent.start(), extent.end())
            .within(TimeSpan.ALWAYS)
            .padded(/* beforeSeconds= */ afterSeconds, /* afterSeconds= */ beforeSeconds);
    return stations.stationsOf(extent).stream()
        .flatMap(
            station -> reach.tiles(lengthNanos).mapToObj(index -> new StationTile(station, index)))
        .toList();
  }

  @Override
  public int compareTo(StationTile other) {
    return Comparator.comparing(StationTile::station)
        .thenComparingLong(StationTile::index)
        .compare(this, other);
  }

  /** The first instant, where the tiles are days. */
  public Instant day() {
    return Times.ofNanos(index * TimeSpan.DAY_NANOS);
  }
}
