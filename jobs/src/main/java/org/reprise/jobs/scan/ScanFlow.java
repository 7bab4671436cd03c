package org.reprise.jobs.scan;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveChannel;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.ArrayAdvice;
import org.reprise.jobs.archive.FileProblem;
import org.reprise.jobs.associate.AssociateJob;
import org.reprise.jobs.console.Console;
import org.reprise.jobs.run.Quality;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.run.RunManifest;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.storage.Product;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.template.Bank;
import org.reprise.jobs.template.BankJob;
import org.reprise.jobs.template.BankSummary;
import org.reprise.jobs.template.Master;
import org.reprise.jobs.template.Station;
import org.slf4j.LoggerFactory;

/** A whole scan: index, templates, arrivals, events. */
public final class ScanFlow {
  private ScanFlow() {}

  public static RunManifest run(Cluster cluster, Console console, ScanRequest request) {
    Storage storage = cluster.storage();
    Settings settings = request.settings();
    RunFolder run = new RunFolder(storage, Objects.requireNonNull(request.out()));
    ArchiveIndex index = ArchiveIndex.build(cluster, request.inputs().archive(), run.root());
    Bank given = request.bank();
    Inventory inventory = request.inventory(index);

    run.write(manifest(request, "", RunManifest.Totals.NONE));
    Stream.of(run.events(), run.associations(), run.arrivals(), run.quality())
        .forEach(storage::delete);
    Bank bank =
        given != null
            ? given
            : BankJob.build(
                cluster,
                index,
                inventory,
                Objects.requireNonNull(request.catalog()),
                settings,
                run.ownBank());
    BankSummary.print(console, bank.manifest(), bank.skipped(), index.channels(), settings);
    ArrayAdvice.print(console, settings, index.channels(), inventory);
    run.write(run.masters(), Master.class, bank.masters());
    run.write(run.stations(), Station.class, bank.stations());

    ScanJob.Result result =
        ScanJob.run(cluster, index, bank, inventory, settings, request.span(), run);
    if (result.stationDays() == 0) {
      throw nothingToScan(request, index);
    }
    List<Quality> quality = quality(result.receipts());
    List<FileProblem> problems =
        Stream.concat(
                index.problems().stream(),
                result.receipts().stream().flatMap(r -> r.problems().stream()))
            .distinct()
            .toList();
    run.write(run.quality(), Quality.class, quality);
    run.write(run.problems(), FileProblem.class, problems);
    String kernel =
        result.receipts().stream()
            .map(Receipt::kernel)
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    LoggerFactory.getLogger(ScanFlow.class).info("Kernel: {}", kernel);
    Map<String, Double> lost = new TreeMap<>();
    quality.forEach(
        row -> row.losses().forEach((cause, seconds) -> lost.merge(cause, seconds, Double::sum)));
    Map<String, Double> cpu = new TreeMap<>();
    result
        .receipts()
        .forEach(
            r ->
                r.cpuSeconds().forEach((stage, seconds) -> cpu.merge(stage, seconds, Double::sum)));
    RunManifest.Totals totals =
        new RunManifest.Totals(
            index.files(),
            problems.stream().map(FileProblem::file).distinct().count(),
            bank.manifest().masters(),
            bank.manifest().templates(),
            result.stationDays(),
            quality.stream().mapToDouble(Quality::scannedS).sum(),
            lost,
            cpu,
            0,
            Map.of(),
            0);
    return AssociateJob.run(cluster, run, manifest(request, kernel, totals), settings);
  }

  private static RunManifest manifest(
      ScanRequest request, String kernel, RunManifest.Totals totals) {
    JsonNode settings = request.settings().toJson();
    return new RunManifest(
        RunManifest.FORMAT_VERSION,
        Product.version(),
        RunManifest.SCANNING,
        settings,
        settings,
        request.inputs(),
        kernel,
        totals);
  }

  private static List<Quality> quality(List<Receipt> receipts) {
    Map<Quality, Quality> merged =
        new TreeMap<>(
            Comparator.comparing(Quality::station)
                .thenComparing(Quality::day)
                .thenComparing(Quality::channel));
    receipts.forEach(
        receipt -> receipt.quality().forEach(row -> merged.merge(row, row, Quality::plus)));
    return List.copyOf(merged.values());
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
