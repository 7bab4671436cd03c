package org.reprise.jobs.archive;

import java.util.ArrayList;
import java.util.List;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.Inventory;

/** Completes station metadata from the waveform headers. */
public final class HeaderMetadata {
  private HeaderMetadata() {}

  /** Header coordinates serve only the channels that the metadata cannot place. */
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
    return Inventory.of(all);
  }
}
