package org.reprise.catalog.station;

import java.time.Instant;
import java.util.Optional;

/** How a channel lay during some time, from a table that gives no position. */
public record Mounting(ChannelId id, Instant start, Instant end, Instrument instrument) {
  /** Empty unless some other metadata places the channel. */
  public Optional<ChannelEpoch> placedBy(Inventory sites) {
    return sites
        .placing(id, start)
        .map(
            site ->
                new ChannelEpoch(
                    id, start, end, site.position(), site.elevationM(), null, instrument));
  }
}
