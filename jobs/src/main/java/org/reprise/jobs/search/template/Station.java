package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.index.ArchiveChannel;
import org.reprise.jobs.archive.index.StationMap;

/**
 * A row of the table of stations: the reference point, which is the mean of the sites. A station
 * without coordinates can still be scanned at picks.
 */
public record Station(
    String station, @Nullable Double latitude, @Nullable Double longitude, int nSites)
    implements Serializable {
  private static final double MOST_DRIFT_KM = 10;

  public Optional<GeoPoint> position() {
    return latitude == null || longitude == null
        ? Optional.empty()
        : Optional.of(new GeoPoint(latitude, longitude));
  }

  /** The stations of an archive, sorted. */
  public static List<Station> locate(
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
    return sites.entrySet().stream().map(entry -> at(entry.getKey(), entry.getValue())).toList();
  }

  private static Station at(String name, Set<GeoPoint> sites) {
    if (sites.isEmpty()) {
      return new Station(name, null, null, 0);
    }
    GeoPoint centre = GeoPoint.centroid(sites);
    return new Station(name, centre.latitudeDeg(), centre.longitudeDeg(), sites.size());
  }

  /** With the reference point of an earlier state of the station, unless that is far off. */
  Station keepingCentreOf(@Nullable Station earlier) {
    return earlier != null
            && nSites != earlier.nSites
            && position().flatMap(now -> earlier.position().map(now::distanceKm)).orElse(Double.NaN)
                < MOST_DRIFT_KM
        ? earlier
        : this;
  }
}
