package org.reprise.jobs.archive.index;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.Clusters;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.settings.SettingsText;

/** Tells a user who has named no arrays which ones the sensors seem to form. */
public final class ArrayAdvice {
  private ArrayAdvice() {}

  /** For the sensors that have data and that the settings use. */
  public static void print(
      Console console, Settings settings, List<ArchiveChannel> channels, Inventory inventory) {
    if (settings.arrays().isEmpty()) {
      StationMap stations = new StationMap(settings);
      Map<String, GeoPoint> sites = new TreeMap<>();
      for (ArchiveChannel channel : channels) {
        stations
            .stationOf(stations.rename(channel.id(), channel.start()))
            .ifPresent(
                code ->
                    inventory
                        .position(channel.id(), channel.start())
                        .ifPresent(site -> sites.put(code, site)));
      }
      print(console, sites);
    }
  }

  public static void print(Console console, Map<String, GeoPoint> sites) {
    Map<String, List<String>> arrays = Clusters.find(sites);
    if (!arrays.isEmpty()) {
      console.line(
          "These sensors look like arrays. To have each scanned as one station, paste this into the settings:\n%s",
          SettingsText.arrays(arrays));
    }
  }
}
