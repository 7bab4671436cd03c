package org.reprise.jobs.archive.index;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
   * only those to which it gives no gain at any date: the two sources need not share a scale.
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
                0,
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
    Map<ChannelId, List<GainSpan>> gains = new HashMap<>();
    for (ArchiveChannel channel : channels) {
      if (!channel.gains().isEmpty() && !calibrated.contains(channel.id())) {
        gains.computeIfAbsent(channel.id(), id -> new ArrayList<>()).addAll(channel.gains());
      }
    }
    gains.forEach(
        (id, spans) ->
            bridged(spans).forEach(span -> epochOf(id, span, placed).ifPresent(all::add)));
    return Inventory.of(all);
  }

  /** A gain holds through a gap in the data, until the next one starts. */
  private static List<GainSpan> bridged(List<GainSpan> spans) {
    List<GainSpan> bridged = GainSpan.joined(spans);
    for (int i = 0; i + 1 < bridged.size(); i++) {
      bridged.set(i, bridged.get(i).reaching(bridged.get(i + 1).start()));
    }
    return GainSpan.joined(bridged);
  }

  /** Empty for a channel that nothing places, since every epoch has a position. */
  private static Optional<ChannelEpoch> epochOf(ChannelId id, GainSpan span, Inventory placed) {
    return placed
        .position(id, span.start())
        .flatMap(at -> placed.epochs().stream().filter(e -> e.position().equals(at)).findFirst())
        .map(
            site ->
                new ChannelEpoch(
                    id, span.start(), span.end(), site.position(), site.elevationM(), span.gain()));
  }
}
