package org.reprise.jobs.search.scan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.search.run.RunFolder;

/**
 * Holds a run's monthly files against its ledger, so that a scan makes again what is missing or
 * damaged.
 */
final class Audit {
  private Audit() {}

  /** Marks the days that have lost rows, and then deletes the damaged files. */
  static void run(Cluster cluster, Console console, RunFolder run) {
    Ledger ledger = new Ledger(run);
    if (ledger.rows().isEmpty()) {
      return;
    }
    Map<String, List<LedgerRow>> byMonth =
        ledger.rows().stream()
            .collect(Collectors.groupingBy(row -> StationMonth.nameOf(row.tile())));
    List<MonthContents> months =
        cluster
            .context()
            .parallelize(List.copyOf(byMonth.keySet()), cluster.tasksFor(byMonth.size()))
            .map(name -> MonthContents.of(run, name))
            .collect();
    boolean shortOfTotal =
        months.stream().mapToLong(month -> Math.max(0, month.arrivals())).sum()
            < run.manifest().map(manifest -> manifest.totals().arrivals()).orElse(0L);

    List<LedgerRow> lost = new ArrayList<>();
    Map<StationTile, Long> counts = new HashMap<>();
    for (MonthContents month : months) {
      for (LedgerRow row : Objects.requireNonNull(byMonth.get(month.name()))) {
        Optional<Long> entered = ledger.storedRows(row.tile());
        if (hasLostRows(row, entered, month, shortOfTotal)) {
          lost.add(new LedgerRow(row.station(), row.day(), LedgerRow.LOST, row.templates()));
          counts.put(row.tile(), month.rowsOn(row.tile()));
        } else if (entered.isEmpty()) {
          counts.put(row.tile(), month.rowsOn(row.tile()));
        }
      }
    }
    if (!counts.isEmpty()) {
      ledger.record(lost, counts);
    }
    List<Location> damaged = months.stream().flatMap(month -> month.damaged().stream()).toList();
    damaged.forEach(run.storage()::delete);
    if (!lost.isEmpty()) {
      console.note(
          "The stored rows of %s are missing or damaged, and are made again%s.",
          Words.count(lost.size(), "station-day"),
          damaged.isEmpty()
              ? ""
              : ": " + Words.some(damaged.stream().map(Location::toString).toList()));
    }
  }

  /**
   * A day has no count to go by if a job was changing it, or in format 1. There, only the run's
   * total tells a deleted file from a month without arrivals.
   */
  private static boolean hasLostRows(
      LedgerRow row, Optional<Long> entered, MonthContents month, boolean shortOfTotal) {
    boolean changing = !row.pending().isEmpty();
    if (entered.isPresent() && !changing) {
      return entered.get() != month.rowsOn(row.tile());
    }
    return !month.damaged().isEmpty() || (month.arrivals() < 0 && (changing || shortOfTotal));
  }
}
