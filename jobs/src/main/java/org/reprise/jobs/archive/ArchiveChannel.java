package org.reprise.jobs.archive;

import java.io.Serializable;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/**
 * When a channel has data in the archive.
 *
 * @param channel NET.STA.LOC.CHA, as recorded
 * @param latitude from the waveform headers, if they give one
 */
public record ArchiveChannel(
    String channel,
    Instant start,
    Instant end,
    @Nullable Double latitude,
    @Nullable Double longitude)
    implements Serializable {

  public static ArchiveChannel of(Extent extent) {
    return new ArchiveChannel(
        extent.channel(), extent.start(), extent.end(), extent.latitude(), extent.longitude());
  }

  /** Keeps the position of the earlier one that has any, whichever way round they come. */
  ArchiveChannel merge(ArchiveChannel other) {
    ArchiveChannel placed =
        Collections.min(
            List.of(this, other),
            Comparator.comparing((ArchiveChannel c) -> c.latitude == null)
                .thenComparing(ArchiveChannel::start)
                .thenComparing(ArchiveChannel::toString));
    return new ArchiveChannel(
        channel,
        start.isBefore(other.start) ? start : other.start,
        end.isAfter(other.end) ? end : other.end,
        placed.latitude,
        placed.longitude);
  }

  public ChannelId id() {
    return ChannelId.parse(channel);
  }
}
