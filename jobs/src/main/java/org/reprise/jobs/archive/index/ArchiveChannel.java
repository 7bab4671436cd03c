package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Gain;
import org.reprise.catalog.station.Instrument;

/**
 * When a channel has data in the archive.
 *
 * @param channel NET.STA.LOC.CHA, as recorded
 * @param latitude from the waveform headers, if they give one
 * @param spans gains and orientations from the waveform headers, in time order
 */
public record ArchiveChannel(
    String channel,
    Instant start,
    Instant end,
    @Nullable Double latitude,
    @Nullable Double longitude,
    @Nullable Double elevationM,
    List<HeaderSpan> spans)
    implements Serializable {

  public ArchiveChannel {
    spans = List.copyOf(spans);
  }

  public static ArchiveChannel of(Extent extent) {
    Gain gain = extent.gain();
    return new ArchiveChannel(
        extent.channel(),
        extent.start(),
        extent.end(),
        extent.latitude(),
        extent.longitude(),
        extent.elevationM(),
        gain == null && extent.instrument() == null
            ? List.of()
            : List.of(
                new HeaderSpan(
                    extent.start(),
                    extent.end(),
                    gain,
                    Objects.requireNonNullElse(extent.instrument(), Instrument.UNKNOWN))));
  }

  /** Keeps the position of the earlier one that has any, whichever way round they come. */
  ArchiveChannel merge(ArchiveChannel other) {
    ArchiveChannel placed =
        Collections.min(
            List.of(this, other),
            Comparator.comparing((ArchiveChannel c) -> c.latitude == null)
                .thenComparing(ArchiveChannel::start)
                .thenComparing(c -> c.latitude + " " + c.longitude + " " + c.elevationM));
    return new ArchiveChannel(
        channel,
        start.isBefore(other.start) ? start : other.start,
        end.isAfter(other.end) ? end : other.end,
        placed.latitude,
        placed.longitude,
        placed.elevationM,
        HeaderSpan.joined(Stream.concat(spans.stream(), other.spans.stream()).toList()));
  }

  public ChannelId id() {
    return ChannelId.parse(channel);
  }
}
