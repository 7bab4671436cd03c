package org.reprise.jobs.search.scan;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.Bank;
import org.reprise.jobs.search.template.MasterDigest;

/**
 * What a run has scanned. It is written after the tables that it describes, so it never claims more
 * than they hold. Beside it lies the list of masters behind each digest of templates.
 */
final class Ledger {
  private final RunFolder run;
  private final SortedMap<StationTile, LedgerRow> rows = new TreeMap<>();

  private final Map<StationTile, Long> counts = new HashMap<>();

  /**
   * As it is stored.
   *
   * @param storedRows the day's rows in all the monthly tables; null in format 1
   */
  private record Entry(
      String station,
      long day,
      String data,
      String templates,
      String pending,
      @Nullable Long storedRows) {}

  Ledger(RunFolder run) {
    this.run = run;
    if (run.storage().exists(run.ledger())) {
      for (Location part : Table.parts(run.storage(), run.ledger())) {
        if (!Table.of(Entry.class).tryEach(run.storage(), part, this::enter)) {
          throw new UserException(
              part
                  + " is damaged, so it is unknown what the run holds. Restore it, or add --overwrite to scan everything again.");
        }
      }
    }
  }

  private void enter(Entry entry) {
    LedgerRow row =
        new LedgerRow(entry.station, entry.day, entry.data, entry.templates, entry.pending);
    rows.put(row.tile(), row);
    if (entry.storedRows != null) {
      counts.put(row.tile(), entry.storedRows);
    }
  }

  /**
   * How many rows a day had in the monthly tables when it was entered, unless an earlier release
   * entered it.
   */
  Optional<Long> storedRows(StationTile day) {
    return Optional.ofNullable(counts.get(day));
  }

  private Optional<LedgerRow> get(StationTile day) {
    return Optional.ofNullable(rows.get(day));
  }

  Collection<LedgerRow> rows() {
    return rows.values();
  }

  Map<StationTile, LedgerRow> byDay() {
    return rows;
  }

  /** Marks the stored days that some jobs are about to change. */
  void announce(List<DayJob> jobs) {
    List<LedgerRow> marked =
        jobs.stream()
            .flatMap(
                job ->
                    get(job.goal().tile()).stream()
                        .map(
                            row ->
                                new LedgerRow(
                                    row.station(),
                                    row.day(),
                                    row.data(),
                                    row.templates(),
                                    job.key())))
            .toList();
    if (!marked.isEmpty()) {
      record(marked, Map.of());
    }
  }

  void record(List<LedgerRow> more, Map<StationTile, Long> storedRows) {
    more.forEach(row -> rows.put(row.tile(), row));
    counts.putAll(storedRows);
    run.write(
        run.ledger(),
        Entry.class,
        rows.values().stream()
            .map(
                row ->
                    new Entry(
                        row.station(),
                        row.day(),
                        row.data(),
                        row.templates(),
                        row.pending(),
                        counts.get(row.tile())))
            .toList());
  }

  /** Keeps a copy of what a bank's digests stand for, since the bank may change. */
  void remember(Bank bank, Collection<ScanUnit> units) {
    for (ScanUnit unit : units) {
      Location file = mastersFile(run, unit.digest());
      if (!Table.of(MasterDigest.class).isWhole(run.storage(), file)) {
        Table.of(MasterDigest.class).write(run.storage(), file, unit.masters(bank).iterator());
      }
    }
  }

  /** The masters that have templates under a remembered digest, in order. */
  static List<String> masters(RunFolder run, String templates) {
    return run.read(mastersFile(run, templates), MasterDigest.class).stream()
        .map(MasterDigest::masterId)
        .toList();
  }

  private static Location mastersFile(RunFolder run, String templates) {
    return run.templateSets().child(Table.partName(templates));
  }

  /** The masters whose templates at a station are the same under two digests. */
  static Set<String> sameMasters(RunFolder run, String before, String now) {
    if (before.isEmpty() || now.isEmpty()) {
      return Set.of();
    }
    Set<MasterDigest> earlier =
        new HashSet<>(run.read(mastersFile(run, before), MasterDigest.class));
    return run.read(mastersFile(run, now), MasterDigest.class).stream()
        .filter(earlier::contains)
        .map(MasterDigest::masterId)
        .collect(Collectors.toSet());
  }
}
