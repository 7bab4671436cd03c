package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.correlate.KernelBench;
import org.reprise.jobs.archive.index.ArchiveIndex;
import org.reprise.jobs.archive.index.ArrayAdvice;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.search.detect.Methods;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.Bank;
import org.reprise.jobs.search.template.BankJob;
import org.reprise.jobs.search.template.BankManifest;
import org.reprise.jobs.search.template.BankSummary;
import scala.Tuple2;

/** Says what a scan would do. It indexes the archive and cuts the templates, but stores nothing. */
public final class DryRun {
  /** A whole scan takes about this many times its correlation (docs/performance.md). */
  private static final double OVER_KERNEL = 2;

  /** Reading and filtering a channel's sample costs as much as this many templates do. */
  private static final double READING_TEMPLATES = 60;

  /** How long a station has data on one day, going by the extents. */
  public record Day(StationTile tile, double seconds) implements Serializable {}

  private DryRun() {}

  /** {@code resumed} is the run that the scan would add to, if any. */
  public static void run(
      Cluster cluster, Console console, ScanRequest request, @Nullable RunFolder resumed) {
    Settings settings = request.settings();
    ArchiveIndex index =
        ArchiveIndex.build(cluster, request.inputs().archive(), request.out(), null);
    Inventory inventory = request.inventory(index);
    console.line(
        "Archive    %s, %s",
        Words.count(index.files(), "file"), Words.count(index.channels().size(), "channel"));
    index.firstProblems().stream()
        .forEach(problem -> console.line("           %s: %s", problem.file(), problem.problem()));
    if (index.problemFiles() > index.firstProblems().size()) {
      console.line(
          "           and %,d more files not fully read",
          index.problemFiles() - index.firstProblems().size());
    }
    Bank given = request.bank();
    BankManifest bank =
        given != null
            ? given.manifest()
            : BankJob.rehearse(
                cluster,
                index,
                inventory,
                request.masters(resumed),
                settings,
                resumed == null ? null : resumed.ownBank());
    BankSummary.print(console, bank, null, index.channels(), settings);
    bank.examples().forEach(skip -> console.line("           %s", skip.describe()));
    ArrayAdvice.print(
        console,
        settings,
        index.channels(),
        inventory,
        given != null
            ? given.epicentres()
            : request.masters(resumed).events().stream().map(CatalogEvent::epicentre).toList());

    List<TimeSpan> spans =
        resumed == null ? List.of(request.span()) : Resumption.spans(resumed, request.span());
    ScanPlan plan = ScanPlan.of(cluster, index, inventory, bank, settings, spans, resumed);
    plan.print(console);
    Set<StationTile> left = plan.daysLeft();
    printEstimate(
        console,
        bank,
        days(index, new StationMap(settings), spans),
        day ->
            left.contains(new StationTile(ScanUnit.nameOf(day.station(), settings), day.index())),
        new KernelBench(9, 260, 100_000, 60, 1)
            .warmRate(Methods.kernel(settings.detect()), Methods.statistic(settings.detect())),
        cluster.cores());
  }

  private static void printEstimate(
      Console console,
      BankManifest bank,
      List<Day> days,
      Predicate<StationTile> left,
      double gigaPerSecond,
      int cores) {
    Map<String, List<Day>> byStation =
        days.stream().collect(Collectors.groupingBy(day -> day.tile().station()));
    List<List<String>> rows = new ArrayList<>();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    DoubleSummaryStatistics fresh = new DoubleSummaryStatistics();
    for (BankManifest.Part part : bank.parts()) {
      List<Day> own = byStation.getOrDefault(part.station(), List.of());
      double costPerSecond =
          part.samplesPerSecond()
              * (OVER_KERNEL + READING_TEMPLATES / part.templates())
              / (gigaPerSecond * 1e9);
      for (Day day : own) {
        all.accept(day.seconds() * costPerSecond);
        if (left.test(day.tile())) {
          fresh.accept(day.seconds() * costPerSecond);
        }
      }
      rows.add(row(part, own, costPerSecond));
    }
    console.line("");
    console.table(
        List.of("station", "channels", "templates", "days", "first", "last", "data", "core time"),
        rows);
    console.line(
        "\nThe scan would take roughly %s on %s like this machine's, plus what this dry run took. Nothing was written.",
        Words.duration(all.getSum() / cores), Words.count(cores, "core"));
    if (fresh.getCount() < all.getCount()) {
      console.line(
          "The run already holds %,d of the %s, so %s.",
          all.getCount() - fresh.getCount(),
          Words.count(all.getCount(), "station-day"),
          fresh.getCount() == 0
              ? "nothing is left to scan"
              : "the rest takes roughly " + Words.duration(fresh.getSum() / cores));
    }
  }

  private static List<String> row(BankManifest.Part part, List<Day> days, double costPerSecond) {
    double seconds = days.stream().mapToDouble(Day::seconds).sum();
    LongSummaryStatistics range =
        days.stream().mapToLong(day -> day.tile().index()).summaryStatistics();
    return List.of(
        part.station(),
        Integer.toString(part.channels().size()),
        Long.toString(part.templates()),
        Integer.toString(days.size()),
        days.isEmpty() ? "-" : LocalDate.ofEpochDay(range.getMin()).toString(),
        days.isEmpty() ? "-" : LocalDate.ofEpochDay(range.getMax()).toString(),
        Words.duration(seconds),
        Words.duration(seconds * costPerSecond));
  }

  private static List<Day> days(ArchiveIndex index, StationMap stations, List<TimeSpan> asked) {
    return index
        .extents()
        .flatMapToPair(
            extent ->
                StationTile.needing(extent, stations, TimeSpan.DAY_NANOS, 0, 0).stream()
                    .flatMap(
                        day ->
                            asked.stream()
                                .map(
                                    span ->
                                        new Tuple2<>(
                                            day,
                                            TimeSpan.of(extent.start(), extent.end())
                                                .within(span)
                                                .within(
                                                    TimeSpan.tile(
                                                        day.index(), TimeSpan.DAY_NANOS)))))
                    .filter(pair -> !pair._2().isEmpty())
                    .iterator())
        .groupByKey()
        .map(day -> new Day(day._1(), TimeSpan.coveredSeconds(Iterators.toList(day._2()))))
        .collect();
  }
}
