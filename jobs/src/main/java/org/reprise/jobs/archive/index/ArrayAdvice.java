package org.reprise.jobs.archive.index;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.relocate.Robust;
import org.reprise.catalog.station.Clusters;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.settings.Preset;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.settings.SettingsText;

/** Tells a user who has named no arrays which ones the sensors seem to form. */
public final class ArrayAdvice {
  /** A wave is plane across an array that is no wider than this share of its distance. */
  private static final double SHARE_OF_DISTANCE = 0.1;

  private ArrayAdvice() {}

  /** For the sensors that have data and that the settings use. */
  public static void print(
      Console console,
      Settings settings,
      List<ArchiveChannel> channels,
      Inventory inventory,
      List<GeoPoint> masters) {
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
      GeoPoint[] places = sites.values().toArray(GeoPoint[]::new);
      double distanceKm =
          Robust.median(
              masters.stream()
                  .filter(GeoPoint::isKnown)
                  .mapToDouble(
                      master ->
                          Arrays.stream(places).mapToDouble(master::distanceKm).min().orElse(0))
                  .toArray());
      print(
          console,
          sites,
          masters.stream().anyMatch(GeoPoint::isKnown)
              ? SHARE_OF_DISTANCE * distanceKm
              : Preset.LOCAL.widestArrayKm());
    }
  }

  /** With no masters to go by. Only a wide group's codes can show that it was built as an array. */
  public static void print(Console console, Map<String, GeoPoint> sites) {
    double regionalKm = Preset.REGIONAL.widestArrayKm();
    Map<String, List<String>> wide = Clusters.find(sites, Clusters.WIDEST_KM);
    wide.entrySet()
        .removeIf(
            array -> !array.getValue().stream().allMatch(code -> code.startsWith(array.getKey())));
    if (Clusters.find(sites, regionalKm).isEmpty() && !wide.isEmpty()) {
      console.line(
          "These sensors are a network to local and regional sources. For teleseismic ones only, they can be scanned as one station:\n%s",
          SettingsText.arrays(wide));
    }
    print(console, sites, regionalKm);
  }

  private static void print(Console console, Map<String, GeoPoint> sites, double widestKm) {
    Map<String, List<String>> arrays = Clusters.find(sites, widestKm);
    if (!arrays.isEmpty()) {
      console.line(
          "These sensors look like arrays. To have each scanned as one station, paste this into the settings:\n%s",
          SettingsText.arrays(arrays));
    }
  }
}
