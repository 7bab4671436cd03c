package org.reprise.jobs.scan;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveChannel;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.ArrayAdvice;
import org.reprise.jobs.archive.FileProblem;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.associate.AssociateJob;
import org.reprise.jobs.console.Console;
import org.reprise.jobs.console.Words;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Promoted;
import org.reprise.jobs.run.Quality;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.run.RunManifest;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.settings.SettingsFiles;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.storage.Product;
import org.reprise.jobs.table.Table;
import org.reprise.jobs.template.Bank;
import org.reprise.jobs.template.BankJob;
import org.reprise.jobs.template.BankSummary;
import org.reprise.jobs.template.Master;
import org.reprise.jobs.template.Station;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** A whole scan: index, templates, arrivals, events. Each step does only what is not yet done. */
public final class ScanFlow {
  private static final String SCANNED = "scanned";

  private ScanFlow() {}

  /** Refuses settings under which the run's stored arrivals would not be what a scan gives. */
  public static void requireResumable(RunFolder run, Settings settings) {
    List<String> keys =
        run.manifest().filter(manifest -> hasArrivals(run)).stream()
            .flatMap(
                manifest -> SettingsFiles.differences(manifest.scannedWith(), settings).stream())
            .filter(key -> !key.startsWith("associate.") && !key.endsWith("detect.kernel"))
            .toList();
    if (!keys.isEmpty()) {
      throw new UserException(
          run.root()
              + " was scanned with other values of "
              + String.join(", ", keys)
              + ". Restore them, give --out another folder, or add --overwrite to scan everything again.");
    }
  }

  private static boolean hasArrivals(RunFolder run) {
    return !new Ledger(run).rows().isEmpty()
        || !new Checkpoints(run.storage(), run.checkpoints()).finished().isEmpty();
  }

  /** Forgets every arrival. The ledger goes first, so that it never claims what is gone. */
  public static void overwrite(RunFolder run) {
    run.manifest().ifPresent(manifest -> run.write(manifest.restarted()));
    new Checkpoints(run.storage(), run.checkpoints()).discardAll();
    Stream.of(
            run.ledger(),
            run.templateSets(),
            run.promotedTable(),
            run.events(),
            run.associations(),
            run.arrivals(),
            run.quality())
        .forEach(table -> Table.keepOnly(run.storage(), table, Set.of()));
  }

  /** The caller holds the run's lock. */
  public static RunManifest run(Cluster cluster, Console console, ScanRequest request) {
    Settings settings = request.settings();
    RunFolder run = new RunFolder(cluster.storage(), Objects.requireNonNull(request.out()));
    Optional<RunManifest> before = run.manifest();
    List<TimeSpan> spans =
        TimeSpan.merged(
            Stream.concat(
                    before.filter(m -> hasArrivals(run)).stream()
                        .flatMap(m -> m.spans().stream())
                        .map(RunManifest.Period::span),
                    Stream.of(request.span()))
                .toList());
    if (!spans.equals(List.of(request.span()))) {
      console.note(
          "The run also covers the dates of its earlier scans. To drop those, add --overwrite.");
    }
    JsonNode json = settings.toJson();
    RunManifest started =
        new RunManifest(
            RunManifest.FORMAT_VERSION,
            Product.version(),
            RunManifest.SCANNING,
            json,
            json,
            request.inputs(),
            spans.stream().map(RunManifest.Period::of).toList(),
            before.map(RunManifest::kernel).orElse(""),
            RunManifest.Totals.NONE);
    ArchiveIndex index =
        ArchiveIndex.build(cluster, request.inputs().archive(), run.root(), run.index());
    Inventory inventory = request.inventory(index);
    run.write(started);
    // Events of an earlier scan would look whole, and no longer be.
    Stream.of(run.events(), run.associations())
        .forEach(table -> Table.keepOnly(run.storage(), table, Set.of()));

    Bank given = request.bank();
    Bank bank =
        given != null
            ? given
            : BankJob.build(
                cluster,
                index,
                inventory,
                withPromoted(Objects.requireNonNull(request.catalog()), run),
                settings,
                run.ownBank());
    BankSummary.print(console, bank.manifest(), bank.skipped(), index.channels(), settings);
    ArrayAdvice.print(console, settings, index.channels(), inventory);
    run.write(run.masters(), Master.class, bank.masters());
    run.write(run.stations(), Station.class, bank.stations());

    ScanJob.Result result = new ScanJob(cluster, index, bank, inventory, settings, run).run(spans);
    if (result.stationDays() == 0) {
      run.write(started.restarted());
      throw nothingToScan(request, index);
    }
    if (result.withoutData() > 0) {
      console.line(
          "           %s that the archive no longer holds: their arrivals are kept",
          Words.count(result.withoutData(), "station-day"));
    }
    if (!run.storage().exists(run.arrivals())
        || Table.parts(run.storage(), run.arrivals()).isEmpty()) {
      run.write(run.arrivals(), Arrival.class, List.of());
    }
    List<String> kernels =
        result.months().stream()
            .flatMap(month -> month.kernels().stream())
            .distinct()
            .sorted()
            .toList();
    String kernel = kernels.isEmpty() ? started.kernel() : String.join(", ", kernels);
    LoggerFactory.getLogger(ScanFlow.class).info("Kernel: {}", kernel);
    return AssociateJob.run(
        cluster, run, started.scanned(kernel, totals(cluster, run, index, bank, result)), settings);
  }

  static Catalog withPromoted(Catalog masters, RunFolder run) {
    Set<String> listed =
        masters.events().stream().map(CatalogEvent::id).collect(Collectors.toSet());
    return masters.plus(
        run.promoted().stream().map(Promoted::event).filter(e -> !listed.contains(e.id())).toList(),
        run.promotedPicks().stream().filter(pick -> !listed.contains(pick.eventId())).toList());
  }

  private static RunManifest.Totals totals(
      Cluster cluster, RunFolder run, ArchiveIndex index, Bank bank, ScanJob.Result result) {
    List<FileProblem> unreadable =
        result.months().stream().flatMap(month -> month.problems().stream()).distinct().toList();
    long problems = index.problemFiles() + unreadable.size();
    if (index.problemFiles() == index.firstProblems().size()) {
      run.write(
          run.problems(),
          FileProblem.class,
          Stream.concat(index.firstProblems().stream(), unreadable.stream()).toList());
    } else {
      cluster.write(
          index.problems().union(cluster.context().parallelize(unreadable, 1)).coalesce(1),
          run.problems(),
          FileProblem.class);
    }
    Map<String, Double> seconds =
        new TreeMap<>(
            cluster
                .read(run.quality(), Quality.class)
                .flatMapToPair(
                    row ->
                        Stream.concat(
                                Stream.of(Map.entry(SCANNED, row.scannedS())),
                                row.losses().entrySet().stream())
                            .map(e -> new Tuple2<>(e.getKey(), e.getValue()))
                            .iterator())
                .reduceByKey(Double::sum, 1)
                .collectAsMap());
    double scanned = Objects.requireNonNullElse(seconds.remove(SCANNED), 0.0);
    Map<String, Double> cpu = new TreeMap<>();
    result
        .months()
        .forEach(
            month ->
                month.cpuSeconds().forEach((stage, own) -> cpu.merge(stage, own, Double::sum)));
    return new RunManifest.Totals(
        index.files(),
        problems,
        bank.manifest().masters(),
        bank.manifest().templates(),
        result.stationDays(),
        result.scannedNow(),
        scanned,
        seconds,
        cpu,
        0,
        Map.of(),
        0);
  }

  private static UserException nothingToScan(ScanRequest request, ArchiveIndex index) {
    Instant first =
        index.channels().stream()
            .map(ArchiveChannel::start)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    Instant last =
        index.channels().stream()
            .map(ArchiveChannel::end)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    return new UserException(
        "%s has no data from the templates' stations in the time asked for. Its data runs from %s to %s. Check --start, --end and the station codes."
            .formatted(request.inputs().archive(), Times.format(first), Times.format(last)));
  }
}
