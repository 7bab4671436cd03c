package org.reprise.jobs.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.reprise.jobs.archive.Extent;
import org.reprise.jobs.archive.StationMap;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.detect.Padding;
import org.reprise.jobs.settings.Settings;

/** Which of the scanned stations' days read an extent, padding included. */
record Reach(StationMap stations, Map<String, Padding> paddings) implements Serializable {
  static Reach of(Settings settings, Set<String> scanned) {
    return new Reach(
        new StationMap(settings),
        scanned.stream()
            .collect(Collectors.toMap(name -> name, name -> Padding.of(settings, name))));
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
            .forEach(days::add);
      }
    }
    return days;
  }
}
