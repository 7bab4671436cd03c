package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.reprise.jobs.archive.index.FileProblem;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableWriter;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Quality;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.UptimeRow;

/**
 * The jobs of one station in one month, whose results share a file in each table. That keeps the
 * files few, while an extension rewrites only the months that it touches.
 */
record StationMonth(List<DayJob> jobs, List<ScanTask> tasks) implements Serializable {
  /** What the driver learns of a month. */
  public record Published(
      List<LedgerRow> ledger,
      List<String> kernels,
      List<FileProblem> problems,
      Map<String, Double> cpuSeconds,
      MonthContents contents)
      implements Serializable {}

  static String nameOf(StationTile day) {
    return Table.partName(
        YearMonth.from(LocalDate.ofEpochDay(day.index()))
            + "-"
            + Digest.of(day.station()).substring(0, 12));
  }

  /**
   * Merges the checkpoints into the tables. Doing it twice gives the same files, because the stored
   * rows that a job replaces are dropped before its own are added.
   */
  Published publish(RunFolder run, Checkpoints checkpoints) {
    Storage storage = run.storage();
    Map<ScanTask, Receipt> receipts = new LinkedHashMap<>();
    tasks.forEach(
        task -> receipts.put(task, storage.readJson(checkpoints.receipt(task), Receipt.class)));
    String name = nameOf(jobs.get(0).goal().tile());
    publishArrivals(
        run,
        run.arrivals().child(name),
        tasks.stream()
            .filter(task -> Objects.requireNonNull(receipts.get(task)).arrivals() > 0)
            .map(checkpoints::arrivals)
            .toList());
    publishArrivals(
        run,
        run.background().child(name),
        tasks.stream()
            .filter(task -> Objects.requireNonNull(receipts.get(task)).chanceMatches() > 0)
            .map(checkpoints::background)
            .toList());
    publishQuality(run, run.quality().child(name), receipts.values());
    publishUptime(run, run.uptime().child(name), receipts.values());

    Map<String, Double> cpu = new TreeMap<>();
    receipts
        .values()
        .forEach(
            receipt ->
                receipt
                    .cpuSeconds()
                    .forEach((stage, seconds) -> cpu.merge(stage, seconds, Double::sum)));
    Set<DayJob> troubled =
        tasks.stream()
            .filter(task -> !Objects.requireNonNull(receipts.get(task)).problems().isEmpty())
            .map(ScanTask::job)
            .collect(Collectors.toSet());
    return new Published(
        jobs.stream()
            .map(
                job ->
                    troubled.contains(job)
                        ? new LedgerRow(
                            job.goal().station(), job.goal().day(), "", job.goal().templates())
                        : job.goal())
            .toList(),
        receipts.values().stream().map(Receipt::kernel).distinct().toList(),
        receipts.values().stream()
            .flatMap(receipt -> receipt.problems().stream())
            .distinct()
            .toList(),
        cpu,
        MonthContents.of(run, name));
  }

  private void publishArrivals(RunFolder run, Location file, List<Location> fresh) {
    Storage storage = run.storage();
    boolean stored = storage.exists(file);
    if (!stored && fresh.isEmpty()) {
      return;
    }
    Map<List<String>, Set<String>> known = new HashMap<>();
    Map<Instant, Set<String>> kept = new HashMap<>();
    jobs.forEach(job -> kept.put(job.goal().tile().day(), job.keptMasters(run, known)));
    Table<Arrival> table = Table.of(Arrival.class);
    try (TableWriter<Arrival> writer = table.writer(storage, file)) {
      if (stored) {
        table.forEach(
            storage,
            file,
            row -> {
              Set<String> masters = kept.get(row.day());
              if (masters == null || masters.contains(row.masterId())) {
                writer.write(row);
              }
            });
      }
      fresh.forEach(part -> table.forEach(storage, part, writer::write));
      writer.commit();
    }
  }

  private void publishQuality(RunFolder run, Location file, Collection<Receipt> receipts) {
    Map<Quality, Quality> rows =
        new TreeMap<>(Comparator.comparing(Quality::day).thenComparing(Quality::channel));
    receipts.forEach(
        receipt -> receipt.quality().forEach(row -> rows.merge(row, row, Quality::plus)));
    Set<Instant> scanned = scannedDays();
    if (run.storage().exists(file)) {
      run.read(file, Quality.class).stream()
          .filter(row -> !scanned.contains(row.day()))
          .forEach(row -> rows.put(row, row));
    }
    Table.of(Quality.class).write(run.storage(), file, rows.values().iterator());
  }

  private Set<Instant> scannedDays() {
    return tasks.stream().map(task -> task.day().day()).collect(Collectors.toSet());
  }

  private void publishUptime(RunFolder run, Location file, Collection<Receipt> receipts) {
    Set<Instant> scanned = scannedDays();
    List<UptimeRow> rows =
        new ArrayList<>(run.storage().exists(file) ? run.read(file, UptimeRow.class) : List.of());
    rows.removeIf(row -> scanned.contains(row.day()));
    // A day that an earlier release began has no uptime, rather than a part of it.
    if (receipts.stream().allMatch(receipt -> receipt.uptime() != null)) {
      receipts.forEach(receipt -> rows.addAll(Objects.requireNonNull(receipt.uptime())));
    }
    Table.of(UptimeRow.class).write(run.storage(), file, rows.iterator());
  }
}
