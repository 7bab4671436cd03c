package org.reprise.jobs.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.Extent;
import org.reprise.jobs.archive.StationMap;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.detect.Padding;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.spark.Dealer;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.table.Table;
import org.reprise.jobs.table.TableWriter;
import org.reprise.jobs.template.Bank;
import org.reprise.jobs.template.Template;
import scala.Tuple2;

/**
 * Correlates a bank with an archive. Only extents are shuffled: each task reads its own waveforms,
 * pulls its own station's templates and writes its own arrivals.
 */
public final class ScanJob {
  private static final int TASKS_PER_PARTITION = 40;

  /** One station's templates, as they are broadcast. */
  public record StationBank(List<Template> templates) implements Serializable {}

  /** The metadata, as it is broadcast. */
  public record Epochs(List<ChannelEpoch> epochs) implements Serializable {}

  /** What the scan did. */
  public record Result(long stationDays, List<Receipt> receipts) {}

  private ScanJob() {}

  public static Result run(
      Cluster cluster,
      ArchiveIndex index,
      Bank bank,
      Inventory inventory,
      Settings settings,
      TimeSpan asked,
      RunFolder run) {
    StationMap stations = new StationMap(settings);
    Map<String, Padding> paddings = new HashMap<>();
    bank.manifest()
        .stations()
        .forEach(station -> paddings.put(station, Padding.of(settings, station)));
    List<StationTile> days = stationDays(index, stations, Set.copyOf(paddings.keySet()), asked);
    if (days.isEmpty()) {
      return new Result(0, List.of());
    }
    List<ScanTask> tasks = ScanTask.plan(days, asked, settings, cluster.cores());
    Map<StationTile, List<ScanTask>> tasksOfDay =
        tasks.stream().collect(Collectors.groupingBy(ScanTask::day));
    double before =
        paddings.values().stream().mapToDouble(Padding::beforeSeconds).max().orElseThrow();
    double after =
        paddings.values().stream().mapToDouble(Padding::afterSeconds).max().orElseThrow();

    // The driver reads one station at a time, and Spark moves its copies to disk as memory fills.
    Map<String, Broadcast<StationBank>> banks = new HashMap<>();
    days.forEach(
        day ->
            banks.computeIfAbsent(
                day.station(),
                s -> cluster.context().broadcast(new StationBank(bank.templates(s)))));
    Broadcast<Epochs> epochs = cluster.context().broadcast(new Epochs(inventory.epochs()));
    Storage storage = cluster.storage();
    int partitions =
        Math.min(tasks.size(), Math.max(8 * cluster.cores(), tasks.size() / TASKS_PER_PARTITION));
    List<Receipt> receipts =
        cluster.withProgress(
            "Scanning",
            tasks.stream().mapToLong(task -> task.slabs().size()).sum(),
            done ->
                index
                    .extents()
                    .flatMapToPair(
                        extent ->
                            StationTile.needing(extent, stations, TimeSpan.DAY_NANOS, before, after)
                                .stream()
                                .flatMap(day -> tasksOfDay.getOrDefault(day, List.of()).stream())
                                .map(task -> new Tuple2<>(task, extent))
                                .iterator())
                    .groupByKey(new Dealer<>(tasks, partitions))
                    .mapPartitionsWithIndex(
                        (number, own) -> {
                          DayScanner scanner =
                              new DayScanner(
                                  storage, settings, Inventory.of(epochs.value().epochs()));
                          return scanPartition(
                                  scanner,
                                  own,
                                  banks,
                                  run.arrivals().child(Table.partName(number)),
                                  done)
                              .iterator();
                        },
                        false)
                    .collect());
    banks.values().forEach(Broadcast::unpersist);
    return new Result(days.size(), receipts);
  }

  private static List<StationTile> stationDays(
      ArchiveIndex index, StationMap stations, Set<String> withTemplates, TimeSpan asked) {
    return index
        .extents()
        .filter(extent -> !TimeSpan.of(extent.start(), extent.end()).within(asked).isEmpty())
        .flatMap(
            extent -> StationTile.needing(extent, stations, TimeSpan.DAY_NANOS, 0, 0).iterator())
        .filter(
            day ->
                withTemplates.contains(day.station())
                    && !TimeSpan.tile(day.index(), TimeSpan.DAY_NANOS).within(asked).isEmpty())
        .distinct(1)
        .collect()
        .stream()
        .sorted()
        .toList();
  }

  private static List<Receipt> scanPartition(
      DayScanner scanner,
      Iterator<Tuple2<ScanTask, Iterable<Extent>>> tasks,
      Map<String, Broadcast<StationBank>> banks,
      Location file,
      LongAccumulator done) {
    List<Receipt> receipts = new ArrayList<>();
    try (TableWriter<Arrival> writer = Table.of(Arrival.class).writer(scanner.storage(), file)) {
      tasks.forEachRemaining(
          task -> {
            List<Template> bank =
                Objects.requireNonNull(banks.get(task._1().day().station())).value().templates();
            receipts.add(
                scanner.scan(
                    task._1(), Extent.sorted(task._2()), bank, writer::write, () -> done.add(1)));
          });
      writer.commit();
    }
    return receipts;
  }
}
