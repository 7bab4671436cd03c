package org.reprise.jobs.search.prepare;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.Calibration;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.archive.index.StationMap;

/** The gains of a station's channels during a span, looked up once where nothing changes in it. */
public final class Calibrations {
  private final Inventory inventory;
  private final StationMap stations;
  private final StationData data;
  private final Map<ChannelId, Calibration> steady = new HashMap<>();

  public Calibrations(Inventory inventory, StationMap stations, StationData data, TimeSpan span) {
    this.inventory = inventory;
    this.stations = stations;
    this.data = data;
    Instant start = Times.ofNanos(span.fromNanos());
    Instant end = Times.ofNanos(span.toNanos());
    data.health()
        .forEach(
            (channel, health) -> {
              if (health.recordedAs().equals(Set.of(channel))
                  && !inventory.changesBetween(channel, start, end)) {
                steady.put(channel, lookUp(channel, start));
              }
            });
  }

  public Calibration at(ChannelId channel, Instant time) {
    Calibration known = steady.get(channel);
    return known != null ? known : lookUp(channel, time);
  }

  private Calibration lookUp(ChannelId channel, Instant time) {
    return Calibration.of(inventory, data.metadataIds(channel, time, stations), time);
  }
}
