package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.detect.Padding;

/** Which days of the scanned stations, or of their network, read an extent, padding included. */
record ExtentRouting(StationMap stations, Map<String, Padding> paddings, Settings settings)
    implements Serializable {
  static ExtentRouting of(Settings settings, Set<String> scanned) {
    return new ExtentRouting(
        new StationMap(settings),
        scanned.stream()
            .collect(Collectors.toMap(name -> name, name -> Padding.of(settings, name))),
        settings);
  }

  List<StationTile> daysNeeding(Extent extent) {
    List<StationTile> days = new ArrayList<>();
    for (String station : stations.stationsOf(extent)) {
      Padding padding = paddings.get(station);
      if (padding != null) {
        StationTile.needing(
                extent,
                stations,
                TimeSpan.DAY_NANOS,
                padding.beforeSeconds(),
                padding.afterSeconds())
            .stream()
            .filter(day -> day.station().equals(station))
            .forEach(
                day -> days.add(new StationTile(ScanUnit.nameOf(station, settings), day.index())));
      }
    }
    return days.stream().distinct().toList();
  }
}
