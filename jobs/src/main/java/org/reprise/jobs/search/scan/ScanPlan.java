package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.archive.index.ArchiveIndex;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.BankManifest;

/**
 * The difference between what a run holds and what is asked of it.
 *
 * @param jobs by station and day
 * @param upToDate station-days that need nothing
 * @param withoutData station-days that were scanned once and have no data now; they are kept
 * @param lost those of them whose stored rows are gone too
 * @param checkpoints what an interrupted scan left, as {@link Checkpoints#finished} gives it
 */
record ScanPlan(
    List<DayJob> jobs,
    long upToDate,
    long withoutData,
    long lost,
    Map<String, Map<Integer, Set<Integer>>> checkpoints) {
  /** With no run, everything is left to do. */
  static ScanPlan of(
      Cluster cluster,
      ArchiveIndex index,
      Inventory inventory,
      BankManifest bank,
      Settings settings,
      List<TimeSpan> asked,
      @Nullable RunFolder run) {
    Map<StationTile, LedgerRow> ledger = run == null ? Map.of() : new Ledger(run).byDay();
    ExtentRouting routing = ExtentRouting.of(settings, bank.stations());
    Broadcast<Inventory.Epochs> epochs =
        cluster.context().broadcast(new Inventory.Epochs(inventory.epochs()));
    Map<String, String> templates =
        ScanUnit.of(bank, settings).values().stream()
            .collect(Collectors.toMap(ScanUnit::name, ScanUnit::digest));
    // A day is scanned if it has data of its own; its fingerprint takes in its padding too.
    Map<Need, Long> sums =
        index
            .fingerprints(epochs, extent -> needs(extent, routing, asked), cluster.cores())
            .collectAsMap();
    List<DayJob> jobs = new ArrayList<>();
    long upToDate = 0;
    for (StationTile day :
        sums.keySet().stream().filter(Need::own).map(Need::day).sorted().toList()) {
      List<TimeSpan> spans = within(asked, day);
      LedgerRow goal =
          new LedgerRow(
              day.station(),
              day.index(),
              Digest.of(sums.get(new Need(day, false)), spans),
              templates.getOrDefault(day.station(), ""));
      Optional<LedgerRow> stored = Optional.ofNullable(ledger.get(day));
      if (stored.equals(Optional.of(goal))) {
        upToDate++;
      } else {
        DayJob job =
            new DayJob(
                goal,
                stored
                    .filter(row -> row.data().equals(goal.data()))
                    .map(LedgerRow::templates)
                    .orElse(""),
                spans);
        // What another job left half done cannot be built on.
        boolean trusted =
            stored
                .map(LedgerRow::pending)
                .filter(key -> !key.isEmpty() && !key.equals(job.key()))
                .isEmpty();
        jobs.add(trusted ? job : new DayJob(goal, "", spans));
      }
    }
    long withoutData = 0;
    long lost = 0;
    for (LedgerRow row : ledger.values()) {
      if (!sums.containsKey(new Need(row.tile(), true))) {
        withoutData++;
        boolean isLost = row.data().equals(LedgerRow.LOST);
        lost += isLost ? 1 : 0;
        // Arrivals of masters that are gone must go. The day is scanned afresh if its data returns.
        String now = templates.getOrDefault(row.station(), "");
        if (!row.templates().equals(now)) {
          jobs.add(
              new DayJob(
                  new LedgerRow(row.station(), row.day(), isLost ? LedgerRow.LOST : "", now),
                  row.templates(),
                  List.of()));
        }
      }
    }
    jobs.sort(Comparator.comparing(job -> job.goal().tile()));
    return new ScanPlan(
        jobs,
        upToDate,
        withoutData,
        lost,
        run == null ? Map.of() : new Checkpoints(run.storage(), run.checkpoints()).finished());
  }

  /** The shares of a job that have checkpoints, by the number of shares that it was split into. */
  Map<Integer, Set<Integer>> checkpointsOf(DayJob job) {
    return checkpoints.getOrDefault(job.key(), Map.of());
  }

  /** The station-days that are still to be read. */
  Set<StationTile> daysLeft() {
    return jobs.stream()
        .filter(
            job ->
                !job.spans().isEmpty()
                    && checkpointsOf(job).entrySet().stream()
                        .noneMatch(split -> split.getValue().size() == split.getKey()))
        .map(job -> job.goal().tile())
        .collect(Collectors.toSet());
  }

  void print(Console console) {
    if (lost > 0) {
      console.line(
          "           %s with missing or damaged rows that the archive no longer holds: restore either",
          Words.count(lost, "station-day"));
    }
    if (withoutData > lost) {
      console.line(
          "           %s that the archive no longer holds: their arrivals are kept",
          Words.count(withoutData - lost, "station-day"));
    }
  }

  /** A station-day that reads an extent, or with {@code own}, one that the extent lies in. */
  record Need(StationTile day, boolean own) implements Serializable {}

  private static List<Need> needs(Extent extent, ExtentRouting routing, List<TimeSpan> asked) {
    List<Need> needs = new ArrayList<>();
    for (StationTile day : routing.daysNeeding(extent)) {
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
