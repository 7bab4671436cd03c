package org.reprise.jobs.template;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveChannel;
import org.reprise.jobs.archive.StationMap;

/** A row of the table of stations: the reference point, which is the mean of the sites. */
public record Station(String station, double latitude, double longitude, int nSites)
    implements Serializable {
  public GeoPoint position() {
    return new GeoPoint(latitude, longitude);
  }

  /** The stations of an archive, sorted. One with no coordinates at all maps to empty. */
  public static SortedMap<String, Optional<Station>> locate(
      List<ArchiveChannel> channels, StationMap stations, Inventory inventory) {
    SortedMap<String, Set<GeoPoint>> sites = new TreeMap<>();
    for (ArchiveChannel channel : channels) {
      for (ChannelId id : stations.namesOf(channel.id(), channel.start(), channel.end())) {
        Optional<GeoPoint> position =
            inventory
                .position(channel.id(), channel.start())
                .or(() -> inventory.position(id, channel.start()));
        stations
            .stationOf(id)
            .ifPresent(
                name ->
                    sites
                        .computeIfAbsent(name, k -> new LinkedHashSet<>())
                        .addAll(position.stream().toList()));
      }
    }
    SortedMap<String, Optional<Station>> located = new TreeMap<>();
    sites.forEach(
        (name, own) ->
            located.put(name, own.isEmpty() ? Optional.empty() : Optional.of(at(name, own))));
    return located;
  }

  private static Station at(String name, Set<GeoPoint> sites) {
    GeoPoint centre = GeoPoint.centroid(sites);
    return new Station(name, centre.latitudeDeg(), centre.longitudeDeg(), sites.size());
  }
}
