package org.reprise.jobs.search.run;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.platform.table.Table;

/** How long each station was scanned on each day: as long as its best channel. */
public final class Exposure {
  private record Row(String station, Instant day, double scannedS) {}

  private final NavigableMap<Instant, Map<String, Double>> seconds = new TreeMap<>();
  private final List<TimeSpan> spans;

  public Exposure(RunFolder run) {
    Table.of(Row.class)
        .forEach(
            run.storage(),
            run.quality(),
            row -> {
              if (row.scannedS > 0) {
                seconds
                    .computeIfAbsent(row.day, day -> new TreeMap<>())
                    .merge(row.station.intern(), row.scannedS, Math::max);
              }
            });
    spans = run.scanned().spans().stream().map(RunManifest.Period::span).toList();
  }

  /** By day and station, without those of no usable data. */
  public NavigableMap<Instant, Map<String, Double>> seconds() {
    return seconds;
  }

  /** Those with usable data, in order. */
  public List<String> stations() {
    return seconds.values().stream()
        .flatMap(day -> day.keySet().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** Whether a time was asked for, and some station was scanned on its day. */
  public boolean covers(Instant time) {
    return seconds.containsKey(time.truncatedTo(ChronoUnit.DAYS))
        && spans.stream().anyMatch(span -> span.contains(Times.nanos(time)));
  }
}
