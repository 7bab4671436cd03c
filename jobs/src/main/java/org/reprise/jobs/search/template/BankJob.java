package org.reprise.jobs.search.template;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.index.ArchiveIndex;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.OwnedFolder;
import org.reprise.jobs.platform.storage.Product;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.slf4j.LoggerFactory;

/**
 * Builds a bank of every master at every station. A station whose inputs are those of its receipt
 * is not cut again.
 */
public final class BankJob {
  /** Stations are stored in batches of about this many masters times stations per core. */
  private static final int BATCH_CUTS = 5000;

  /** What the tasks share. */
  public record Inputs(
      Settings settings, List<Master> masters, List<Pick> picks, List<Station> stations)
      implements Serializable {}

  private final Cluster cluster;
  private final ArchiveIndex index;
  private final Inputs inputs;
  private final Broadcast<Inputs> shared;
  private final Broadcast<Inventory.Epochs> epochs;
  private final @Nullable Location folder;

  private BankJob(
      Cluster cluster,
      ArchiveIndex index,
      Inventory inventory,
      Catalog catalog,
      Settings settings,
      @Nullable Location folder) {
    this.cluster = cluster;
    this.index = index;
    this.folder = folder;
    // A reference point stays where it is when an element is added, or every template would change.
    Map<String, Station> before = new HashMap<>();
    if (folder != null && cluster.storage().exists(folder.child(Bank.STATIONS))) {
      Table.of(Station.class)
          .readAll(cluster.storage(), folder.child(Bank.STATIONS))
          .forEach(station -> before.put(station.station(), station));
    }
    List<Station> stations =
        Station.locate(index.channels(), new StationMap(settings), inventory).stream()
            .map(now -> now.keepingCentreOf(before.get(now.station())))
            .toList();
    requireStations(stations, catalog, index, settings);
    List<Master> masters =
        catalog.events().stream()
            .map(Master::of)
            .sorted(Comparator.comparing(Master::originTime).thenComparing(Master::masterId))
            .toList();
    this.inputs = new Inputs(settings, masters, catalog.picks(), stations);
    this.shared = cluster.context().broadcast(inputs);
    this.epochs = cluster.context().broadcast(new Inventory.Epochs(inventory.epochs()));
  }

  public static Bank build(
      Cluster cluster,
      ArchiveIndex index,
      Inventory inventory,
      Catalog catalog,
      Settings settings,
      Location folder) {
    Storage storage = cluster.storage();
    BankJob job = new BankJob(cluster, index, inventory, catalog, settings, folder);
    OwnedFolder.claim(storage, folder, Bank.KIND);
    storage.delete(folder.child(Bank.MANIFEST));
    Table.of(Station.class).replace(storage, folder.child(Bank.STATIONS), job.inputs.stations());
    BankManifest manifest = job.run();
    Set<String> perStation =
        job.inputs.stations().stream()
            .map(station -> StationWriter.fileOf(station.station()))
            .collect(Collectors.toSet());
    Table.keepOnly(storage, folder.child(Bank.SKIPPED), perStation);
    Table.keepOnly(storage, folder.child(Bank.DIGESTS), perStation);
    Table.keepOnly(
        storage,
        folder.child(Bank.WINDOWS),
        manifest.parts().stream()
            .flatMap(part -> part.files().stream())
            .collect(Collectors.toSet()));
    Table.of(Master.class).replace(storage, folder.child(Bank.MASTERS), job.inputs.masters());
    Table.of(EpochRow.class)
        .replace(
            storage,
            folder.child(Bank.EPOCHS),
            inventory.epochs().stream().map(EpochRow::of).toList());
    storage.writeJson(folder.child(Bank.MANIFEST), manifest);
    return new Bank(storage, folder, manifest);
  }

  /** Cuts the templates and counts them, without storing any. */
  public static BankManifest rehearse(
      Cluster cluster,
      ArchiveIndex index,
      Inventory inventory,
      Catalog catalog,
      Settings settings) {
    return new BankJob(cluster, index, inventory, catalog, settings, null).run();
  }

  private static void requireStations(
      List<Station> stations, Catalog catalog, ArchiveIndex index, Settings settings) {
    if (stations.isEmpty()) {
      throw new UserException(
          "preprocess.channels is "
              + settings.preprocess().channels()
              + ", but the archive has only "
              + Words.some(index.channels().stream().map(c -> c.id().channel()).distinct().toList())
              + ". Name one of those.");
    }
    if (catalog.picks().isEmpty()
        && stations.stream().allMatch(station -> station.position().isEmpty())) {
      throw new UserException(
          "No coordinates are known for the archive's stations ("
              + Words.some(stations.stream().map(Station::station).toList())
              + "). Give --stations metadata that lists them, or --picks.");
    }
  }

  private BankManifest run() {
    CuttingStage stage = new CuttingStage(cluster, index, shared, epochs, folder);
    Map<String, Long> data = stage.fingerprints();
    JsonNode settings = inputs.settings().toJson();
    String common =
        Digest.of(
            inputs.masters(),
            inputs.picks(),
            Stream.of("band", "arrays", "alias", "correction", "preprocess", "template")
                .map(settings::get)
                .toList());
    Map<String, List<GeoPoint>> sites = new HashMap<>();
    StationMap stations = new StationMap(inputs.settings());
    epochs
        .value()
        .epochs()
        .forEach(
            epoch ->
                sites
                    .computeIfAbsent(stations.stationOfSite(epoch.id()), name -> new ArrayList<>())
                    .add(epoch.position()));
    Map<String, StationWriter.Receipt> receipts = new TreeMap<>();
    Map<String, String> todo = new TreeMap<>();
    for (Station station : inputs.stations()) {
      String name = station.station();
      String digest = Digest.of(common, station, data.get(name), sites.get(name));
      stored(name)
          .filter(receipt -> receipt.inputs().equals(digest))
          .ifPresentOrElse(receipt -> receipts.put(name, receipt), () -> todo.put(name, digest));
    }
    LoggerFactory.getLogger(BankJob.class)
        .info("Cutting templates at {} stations; {} are done", todo.size(), receipts.size());
    List<String> names = List.copyOf(todo.keySet());
    int batch = Math.max(1, BATCH_CUTS * cluster.cores() / inputs.masters().size());
    cluster.withProgress(
        "Cutting templates",
        (long) inputs.masters().size() * names.size(),
        done -> {
          for (int first = 0; first < names.size(); first += batch) {
            stage
                .cut(
                    List.copyOf(names.subList(first, Math.min(names.size(), first + batch))),
                    todo,
                    done)
                .forEach(receipt -> receipts.put(receipt.part().station(), receipt));
          }
          return receipts;
        });
    shared.unpersist();
    return manifest(List.copyOf(receipts.values()));
  }

  private Optional<StationWriter.Receipt> stored(String station) {
    Storage storage = cluster.storage();
    return Optional.ofNullable(folder)
        .filter(
            bank ->
                storage.exists(StationWriter.receiptOf(bank, station))
                    && storage.exists(
                        bank.child(Bank.DIGESTS).child(StationWriter.fileOf(station))))
        .map(
            bank ->
                storage.readJson(
                    StationWriter.receiptOf(bank, station), StationWriter.Receipt.class));
  }

  private BankManifest manifest(List<StationWriter.Receipt> receipts) {
    Map<String, Long> skipped = new TreeMap<>();
    Set<String> used = new HashSet<>();
    for (StationWriter.Receipt station : receipts) {
      station.skipped().forEach((reason, count) -> skipped.merge(reason, count, Long::sum));
      used.addAll(station.masterIds());
    }
    return new BankManifest(
        BankManifest.FORMAT_VERSION,
        Product.version(),
        inputs.settings().toJson(),
        inputs.masters().size(),
        receipts.stream()
            .map(StationWriter.Receipt::part)
            .filter(part -> part.templates() > 0)
            .toList(),
        skipped,
        inputs.masters().stream().map(Master::masterId).filter(id -> !used.contains(id)).toList(),
        Skip.oneOfEach(receipts.stream().flatMap(station -> station.examples().stream())));
  }
}
