package org.reprise.jobs.archive.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.waveform.RecordHeader;

/** Completes station metadata from the waveform headers. */
public final class HeaderMetadata {
  private HeaderMetadata() {}

  /**
   * Header coordinates serve only the channels that the metadata cannot place, and header gains
   * only those to which it gives no gain at any date: the two sources need not share a scale. A
   * header's orientation serves where the metadata has none.
   */
  public static Inventory complete(List<ChannelEpoch> epochs, List<ArchiveChannel> channels) {
    Inventory given = Inventory.of(epochs);
    List<ChannelEpoch> all = new ArrayList<>(epochs);
    for (ArchiveChannel channel : channels) {
      Double latitude = channel.latitude();
      Double longitude = channel.longitude();
      if (latitude != null
          && longitude != null
          && given.position(channel.id(), channel.start()).isEmpty()) {
        all.add(
            new ChannelEpoch(
                channel.id(),
                ChannelEpoch.OPEN_START,
                ChannelEpoch.OPEN_END,
                new GeoPoint(latitude, longitude),
                Objects.requireNonNullElse(channel.elevationM(), 0.0),
                null));
      }
    }
    Inventory placed = Inventory.of(all);
    // A template bank's epochs may hold header gains, which say nothing of this archive's dates.
    Set<ChannelId> calibrated =
        epochs.stream()
            .filter(e -> e.gain() != null && !e.gain().unit().endsWith(RecordHeader.CALIB_MARK))
            .map(ChannelEpoch::id)
            .collect(Collectors.toSet());
    for (ArchiveChannel channel : channels) {
      ChannelId id = channel.id();
      for (HeaderSpan span : bridged(channel.spans())) {
        if (span.gain() != null
            ? !calibrated.contains(id)
            : !given.instrument(id, span.start()).hasOrientation()) {
          epochOf(id, span, placed).ifPresent(all::add);
        }
      }
    }
    return Inventory.of(all);
  }

  /** A gain holds through a gap in the data, until the next one starts. */
  private static List<HeaderSpan> bridged(List<HeaderSpan> spans) {
    List<HeaderSpan> bridged = HeaderSpan.joined(spans);
    for (int i = 0; i + 1 < bridged.size(); i++) {
      bridged.set(i, bridged.get(i).reaching(bridged.get(i + 1).start()));
    }
    return HeaderSpan.joined(bridged);
  }

  /** Empty for a channel that nothing places, since every epoch has a position. */
  private static Optional<ChannelEpoch> epochOf(ChannelId id, HeaderSpan span, Inventory placed) {
    return placed
        .placing(id, span.start())
        .map(
            site ->
                new ChannelEpoch(
                    id,
                    span.start(),
                    span.end(),
                    site.position(),
                    site.elevationM(),
                    span.gain(),
                    span.instrument()));
  }
}
