package org.reprise.jobs.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.Extent;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.storage.Digest;
import org.reprise.jobs.template.BankManifest;

/**
 * The difference between what a run holds and what is asked of it.
 *
 * @param jobs by station and day
 * @param upToDate station-days that need nothing
 * @param withoutData station-days that were scanned once and have no data now; they are kept
 */
record ScanPlan(List<DayJob> jobs, long upToDate, long withoutData) {
  static ScanPlan of(
      Cluster cluster,
      ArchiveIndex index,
      Broadcast<Inventory.Epochs> epochs,
      BankManifest bank,
      Reach reach,
      List<TimeSpan> asked,
      Ledger ledger) {
    Map<String, String> templates =
        bank.parts().stream()
            .collect(Collectors.toMap(BankManifest.Part::station, BankManifest.Part::digest));
    // A day is scanned if it has data of its own; its fingerprint takes in its padding too.
    Map<Need, Long> sums =
        index
            .fingerprints(epochs, extent -> needs(extent, reach, asked), cluster.cores())
            .collectAsMap();
    List<DayJob> jobs = new ArrayList<>();
    long upToDate = 0;
    for (StationTile day :
        sums.keySet().stream().filter(Need::own).map(Need::day).sorted().toList()) {
      List<TimeSpan> spans = within(asked, day);
      Scanned goal =
          new Scanned(
              day.station(),
              day.index(),
              Digest.of(sums.get(new Need(day, false)), spans),
              templates.getOrDefault(day.station(), ""));
      Optional<Scanned> stored = ledger.get(day);
      if (stored.equals(Optional.of(goal))) {
        upToDate++;
      } else {
        DayJob job =
            new DayJob(
                goal,
                stored
                    .filter(row -> row.data().equals(goal.data()))
                    .map(Scanned::templates)
                    .orElse(""),
                spans);
        // What another job left half done cannot be built on.
        boolean trusted =
            stored
                .map(Scanned::pending)
                .filter(key -> !key.isEmpty() && !key.equals(job.key()))
                .isEmpty();
        jobs.add(trusted ? job : new DayJob(goal, "", spans));
      }
    }
    long withoutData = 0;
    for (Scanned row : ledger.rows()) {
      if (!sums.containsKey(new Need(row.tile(), true))) {
        withoutData++;
        // Arrivals of masters that are gone must go. The day is scanned afresh if its data returns.
        String now = templates.getOrDefault(row.station(), "");
        if (!row.templates().equals(now)) {
          jobs.add(
              new DayJob(
                  new Scanned(row.station(), row.day(), "", now), row.templates(), List.of()));
        }
      }
    }
    jobs.sort(Comparator.comparing(job -> job.goal().tile()));
    return new ScanPlan(jobs, upToDate, withoutData);
  }

  /** A station-day that reads an extent, or with {@code own}, one that the extent lies in. */
  record Need(StationTile day, boolean own) implements Serializable {}

  private static List<Need> needs(Extent extent, Reach reach, List<TimeSpan> asked) {
    List<Need> needs = new ArrayList<>();
    for (StationTile day : reach.daysNeeding(extent)) {
      List<TimeSpan> spans = within(asked, day);
      if (!spans.isEmpty()) {
        needs.add(new Need(day, false));
        if (spans.stream()
            .anyMatch(span -> !TimeSpan.of(extent.start(), extent.end()).within(span).isEmpty())) {
          needs.add(new Need(day, true));
        }
      }
    }
    return needs;
  }

  private static List<TimeSpan> within(List<TimeSpan> asked, StationTile day) {
    return asked.stream()
        .map(TimeSpan.tile(day.index(), TimeSpan.DAY_NANOS)::within)
        .filter(span -> !span.isEmpty())
        .toList();
  }
}
