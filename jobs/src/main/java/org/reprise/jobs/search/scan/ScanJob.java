package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.index.ArchiveIndex;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.ContiguousPartitioner;
import org.reprise.jobs.search.run.Quality;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.Bank;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Correlates a bank with an archive, in waves of station-days. Only extents are shuffled: each task
 * reads its own waveforms and templates, and writes its own checkpoint. After each wave the
 * checkpoints go into the tables, and then into the ledger.
 */
public final class ScanJob {
  private static final int TASKS_PER_PARTITION = 20;
  private static final int DAYS_PER_CORE_IN_A_WAVE = 500;

  /**
   * What a scan did.
   *
   * @param scannedNow station-days that were read and correlated by this command
   * @param stationDays those in the run
   */
  record Result(long scannedNow, long stationDays, List<StationMonth.Published> months) {}

  private final Cluster cluster;
  private final ArchiveIndex index;
  private final Bank bank;
  private final Settings settings;
  private final RunFolder run;
  private final Checkpoints checkpoints;
  private final ExtentRouting routing;
  private final Map<String, ScanUnit> units;
  private final Broadcast<Inventory.Epochs> epochs;

  ScanJob(
      Cluster cluster,
      ArchiveIndex index,
      Bank bank,
      Inventory inventory,
      Settings settings,
      RunFolder run) {
    this.cluster = cluster;
    this.index = index;
    this.bank = bank;
    this.settings = settings;
    this.run = run;
    this.checkpoints = new Checkpoints(run.storage(), run.checkpoints());
    this.routing = ExtentRouting.of(settings, bank.manifest().stations());
    this.units = ScanUnit.of(bank.manifest(), settings);
    this.epochs = cluster.context().broadcast(new Inventory.Epochs(inventory.epochs()));
  }

  Result run(ScanPlan plan) {
    Ledger ledger = new Ledger(run);
    ledger.remember(bank, units.values());

    // With few station-days, each is shared out so that every core has work until the end.
    int wanted =
        cluster.cores() == 1
            ? 1
            : (2 * cluster.cores() + plan.jobs().size() - 1) / Math.max(1, plan.jobs().size());

    Map<String, StationMonth> months = new LinkedHashMap<>();
    Set<ScanTask> todo = new HashSet<>();
    for (DayJob job : plan.jobs()) {
      Map<Integer, Set<Integer>> done = plan.checkpointsOf(job);
      List<ScanTask> tasks =
          ScanTask.split(job, settings, done.keySet().stream().findFirst().orElse(wanted));
      tasks.stream()
          .filter(task -> !done.getOrDefault(task.shares(), Set.of()).contains(task.share()))
          .forEach(todo::add);
      StationMonth month =
          months.computeIfAbsent(
              StationMonth.nameOf(job.goal().tile()),
              name -> new StationMonth(new ArrayList<>(), new ArrayList<>()));
      month.jobs().add(job);
      month.tasks().addAll(tasks);
    }
    long scannedNow = todo.stream().map(ScanTask::day).distinct().count();
    LoggerFactory.getLogger(ScanJob.class)
        .info(
            "Scanning {} station-days in {} tasks; {} are up to date",
            scannedNow,
            todo.size(),
            plan.upToDate());
    List<StationMonth.Published> published = new ArrayList<>();
    cluster.withProgress(
        "Scanning",
        todo.stream().mapToLong(task -> task.slabs().size()).sum(),
        done -> {
          for (List<StationMonth> wave : waves(months.values())) {
            List<ScanTask> tasks = wave.stream().flatMap(month -> month.tasks().stream()).toList();
            scan(tasks.stream().filter(todo::contains).toList(), done);
            ledger.announce(wave.stream().flatMap(month -> month.jobs().stream()).toList());
            List<StationMonth.Published> own = publish(wave, tasks);
            record(ledger, own);
            checkpoints.discard(tasks);
            published.addAll(own);
          }
          return published;
        });
    checkpoints.discardAll();
    return new Result(scannedNow, ledger.rows().size(), published);
  }

  private static void record(Ledger ledger, List<StationMonth.Published> months) {
    List<LedgerRow> rows = new ArrayList<>();
    Map<StationTile, Long> storedRows = new HashMap<>();
    for (StationMonth.Published month : months) {
      for (LedgerRow row : month.ledger()) {
        rows.add(row);
        storedRows.put(row.tile(), month.contents().rowsOn(row.tile()));
      }
    }
    ledger.record(rows, storedRows);
  }

  private List<List<StationMonth>> waves(Collection<StationMonth> months) {
    List<List<StationMonth>> waves = new ArrayList<>();
    int room = 0;
    for (StationMonth month : months) {
      if (room <= 0) {
        waves.add(new ArrayList<>());
        room = DAYS_PER_CORE_IN_A_WAVE * Math.min(cluster.cores(), 100);
      }
      waves.get(waves.size() - 1).add(month);
      room -= month.jobs().size();
    }
    return waves;
  }

  private void scan(List<ScanTask> tasks, LongAccumulator done) {
    if (tasks.isEmpty()) {
      return;
    }

    Map<StationTile, List<Integer>> tasksOfDay = new HashMap<>();
    for (int t = 0; t < tasks.size(); t++) {
      StationTile day = tasks.get(t).day();
      tasksOfDay.computeIfAbsent(day, unused -> new ArrayList<>()).add(t);
    }
    Broadcast<Wave> wave = cluster.context().broadcast(new Wave(tasks, tasksOfDay));
    ExtentRouting needs = routing;
    Broadcast<Inventory.Epochs> metadata = epochs;
    DayScanner.Setup setup = new DayScanner.Setup(run, checkpoints, settings, bank.folder(), units);
    int partitions =
        Math.min(tasks.size(), Math.max(8 * cluster.cores(), tasks.size() / TASKS_PER_PARTITION));
    index
        .extents()
        .flatMapToPair(
            extent ->
                needs.daysNeeding(extent).stream()
                    .flatMap(day -> wave.value().tasksOfDay().getOrDefault(day, List.of()).stream())
                    .map(task -> new Tuple2<>(task, extent))
                    .iterator())
        .groupByKey(
            new ContiguousPartitioner<>(
                IntStream.range(0, tasks.size()).boxed().toList(), partitions))
        .foreachPartition(
            own -> {
              DayScanner scanner =
                  new DayScanner(setup, Inventory.of(metadata.value().epochs()), () -> done.add(1));
              own.forEachRemaining(
                  numbered -> {
                    ScanTask task = wave.value().tasks().get(numbered._1());

                    scanner.scan(task, Extent.sorted(numbered._2()));
                  });
            });

    wave.destroy();
  }

  /** The tasks of a wave, and the numbers of each station-day's. */
  public record Wave(List<ScanTask> tasks, Map<StationTile, List<Integer>> tasksOfDay)
      implements Serializable {}

  private List<StationMonth.Published> publish(List<StationMonth> wave, List<ScanTask> tasks) {
    try {
      return publish(wave);
    } catch (Exception e) {
      // Otherwise every rerun would trip over the same missing or damaged checkpoint.
      if (ExceptionUtils.throwableOfType(e, UserException.class) != null) {
        checkpoints.discard(tasks.stream().filter(task -> !checkpoints.isWhole(task)).toList());
      }
      throw e;
    }
  }

  private List<StationMonth.Published> publish(List<StationMonth> wave) {
    RunFolder folder = run;
    Checkpoints from = checkpoints;
    return cluster
        .context()
        .parallelize(wave, Math.min(wave.size(), 4 * cluster.cores()))
        .map(month -> month.publish(folder, from))
        .collect();
  }

  /** Everything of this job that Kryo carries. */
  public static List<Class<?>> kryoClasses() {
    return List.of(
        Wave.class,
        ScanPlan.Need.class,
        StationMonth.class,
        StationMonth.Published.class,
        Quality.class,
        DryRun.Day.class);
  }
}
