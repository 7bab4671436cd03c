package org.reprise.jobs.template;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.Extent;
import org.reprise.jobs.archive.StationMap;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.console.Words;
import org.reprise.jobs.settings.Band;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.spark.Dealer;
import org.reprise.jobs.spark.Iterators;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.OwnedFolder;
import org.reprise.jobs.storage.Product;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.table.Table;
import scala.Tuple2;

/**
 * Cuts every master at every station. A task takes one station and the masters of two hours; the
 * templates then gather by station into the bank's files, and never pass through the driver.
 */
public final class BankJob {
  private static final long TILE_NANOS = TimeSpan.DAY_NANOS / 12;

  /** No phase takes longer to arrive, and no pick is expected further before its origin time. */
  private static final double REACH_SECONDS = 7200;

  /** What the tasks share. */
  public record Inputs(
      Settings settings,
      List<ChannelEpoch> epochs,
      List<Master> masters,
      List<Pick> picks,
      List<Station> stations)
      implements Serializable {}

  /** What one station's task tells the driver. */
  public record Written(
      BankManifest.Part part,
      Map<String, Long> skipped,
      List<String> masterIds,
      List<Skip> examples)
      implements Serializable {}

  private BankJob() {}

  public static Bank build(
      Cluster cluster,
      ArchiveIndex index,
      Inventory inventory,
      Catalog catalog,
      Settings settings,
      Location folder) {
    Storage storage = cluster.storage();
    Inputs inputs = inputs(index, inventory, catalog, settings);
    OwnedFolder.claim(storage, folder, Bank.KIND);
    Stream.of(Bank.MANIFEST, Bank.WINDOWS, Bank.SKIPPED)
        .forEach(name -> storage.delete(folder.child(name)));
    BankManifest manifest = run(cluster, index, inputs, folder);
    Table.of(Master.class).replace(storage, folder.child(Bank.MASTERS), inputs.masters());
    Table.of(Station.class).replace(storage, folder.child(Bank.STATIONS), inputs.stations());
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
    return run(cluster, index, inputs(index, inventory, catalog, settings), null);
  }

  private static Inputs inputs(
      ArchiveIndex index, Inventory inventory, Catalog catalog, Settings settings) {
    List<Station> stations = Station.locate(index.channels(), new StationMap(settings), inventory);
    requireStations(stations, catalog, index, settings);
    List<Master> masters =
        catalog.events().stream()
            .map(Master::of)
            .sorted(Comparator.comparing(Master::originTime).thenComparing(Master::masterId))
            .toList();
    return new Inputs(settings, inventory.epochs(), masters, catalog.picks(), stations);
  }

  private static BankManifest run(
      Cluster cluster, ArchiveIndex index, Inputs inputs, @Nullable Location folder) {
    Storage storage = cluster.storage();
    Broadcast<Inputs> shared = cluster.context().broadcast(inputs);
    List<String> names = inputs.stations().stream().map(Station::station).toList();
    List<Written> written =
        cluster.withProgress(
            "Cutting templates",
            (long) inputs.masters().size() * names.size(),
            done ->
                cut(cluster, index, shared, done)
                    .partitionBy(new Dealer<>(names, names.size()))
                    .values()
                    .mapPartitionsWithIndex(
                        (i, cuts) ->
                            List.of(
                                    write(
                                        storage,
                                        folder,
                                        i,
                                        names.get(i),
                                        shared.value(),
                                        cuts,
                                        done))
                                .iterator(),
                        false)
                    .collect());
    shared.unpersist();
    return manifest(inputs.settings(), inputs.masters(), written);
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

  private static long tileOf(Master master) {
    return Math.floorDiv(master.originTime().getEpochSecond(), TILE_NANOS / 1_000_000_000);
  }

  private static JavaPairRDD<String, Cut> cut(
      Cluster cluster, ArchiveIndex index, Broadcast<Inputs> inputs, LongAccumulator done) {
    Storage storage = cluster.storage();
    Settings settings = inputs.value().settings();
    StationMap map = new StationMap(settings);
    Set<Long> tiles =
        inputs.value().masters().stream().map(BankJob::tileOf).collect(Collectors.toSet());
    double after =
        REACH_SECONDS + settings.bands().stream().mapToDouble(Band::lengthS).max().orElseThrow();
    int tasks =
        (int)
            Math.max(
                2L * cluster.cores(),
                Math.min(
                    50L * cluster.cores(),
                    (long) tiles.size() * inputs.value().stations().size() / 200));
    return index
        .extents()
        .flatMapToPair(
            extent ->
                StationTile.needing(extent, map, TILE_NANOS, REACH_SECONDS, after).stream()
                    .filter(tile -> tiles.contains(tile.index()))
                    .map(tile -> new Tuple2<>(tile, extent))
                    .iterator())
        .groupByKey(tasks)
        .mapPartitionsToPair(groups -> cutTiles(storage, inputs.value(), groups, done));
  }

  private static Iterator<Tuple2<String, Cut>> cutTiles(
      Storage storage,
      Inputs inputs,
      Iterator<Tuple2<StationTile, Iterable<Extent>>> groups,
      LongAccumulator done) {
    Inventory inventory = Inventory.of(inputs.epochs());
    Map<Long, List<Master>> masters =
        inputs.masters().stream().collect(Collectors.groupingBy(BankJob::tileOf));
    Map<String, List<Pick>> picks =
        inputs.picks().stream().collect(Collectors.groupingBy(Pick::eventId));
    Map<String, Station> stations =
        inputs.stations().stream().collect(Collectors.toMap(Station::station, s -> s));
    return Iterators.flatMap(
        groups,
        group -> {
          Station station = Objects.requireNonNull(stations.get(group._1().station()));
          TemplateCutter cutter =
              new TemplateCutter(
                  storage, inputs.settings(), inventory, station, Extent.sorted(group._2()));
          List<Master> own = masters.getOrDefault(group._1().index(), List.of());
          List<Tuple2<String, Cut>> cuts =
              own.stream()
                  .map(
                      m ->
                          new Tuple2<>(
                              station.station(),
                              cutter.cut(m, picks.getOrDefault(m.masterId(), List.of()))))
                  .toList();
          done.add(own.size());
          return cuts;
        });
  }

  private static Written write(
      Storage storage,
      @Nullable Location folder,
      int number,
      String station,
      Inputs inputs,
      Iterator<Cut> arriving,
      LongAccumulator done) {
    Map<String, Cut> cuts = new HashMap<>();
    arriving.forEachRemaining(cut -> cuts.put(cut.masterId(), cut));
    done.add(inputs.masters().size() - cuts.size());
    List<Skip> skips = new ArrayList<>();
    for (Master master : inputs.masters()) {
      Cut cut = cuts.get(master.masterId());
      if (cut != null) {
        skips.addAll(cut.skips());
      } else {
        skips.add(TemplateCutter.noData(master.masterId(), station));
      }
    }
    List<Template> templates =
        cuts.values().stream()
            .flatMap(cut -> cut.templates().stream())
            .sorted(Template.ORDER)
            .toList();
    String file = Table.partName(number);
    if (folder != null && !templates.isEmpty()) {
      Table.of(WindowRow.class)
          .write(
              storage,
              folder.child(Bank.WINDOWS).child(file),
              templates.stream().flatMap(WindowRow::of).iterator());
    }
    if (folder != null && (!skips.isEmpty() || number == 0)) {
      Table.of(Skip.class).write(storage, folder.child(Bank.SKIPPED).child(file), skips.iterator());
    }
    List<String> channels =
        templates.stream()
            .flatMap(t -> t.windows().stream())
            .map(Template.Window::channel)
            .distinct()
            .map(ChannelId::toString)
            .sorted()
            .toList();
    return new Written(
        new BankManifest.Part(
            station,
            file,
            templates.size(),
            channels,
            templates.stream()
                .mapToDouble(t -> t.windows().size() * t.processing().grid().rateHz())
                .sum()),
        skips.stream()
            .filter(skip -> skip.channel() == null)
            .collect(Collectors.groupingBy(Skip::reason, Collectors.counting())),
        templates.stream().map(Template::masterId).distinct().toList(),
        Skip.oneOfEach(skips.stream()));
  }

  private static BankManifest manifest(
      Settings settings, List<Master> masters, List<Written> written) {
    Map<String, Long> skipped = new TreeMap<>();
    Set<String> used = new HashSet<>();
    for (Written station : written) {
      station.skipped().forEach((reason, count) -> skipped.merge(reason, count, Long::sum));
      used.addAll(station.masterIds());
    }
    return new BankManifest(
        BankManifest.FORMAT_VERSION,
        Product.version(),
        settings.toJson(),
        masters.size(),
        written.stream().map(Written::part).filter(part -> part.templates() > 0).toList(),
        skipped,
        masters.stream().map(Master::masterId).filter(id -> !used.contains(id)).toList(),
        Skip.oneOfEach(written.stream().flatMap(station -> station.examples().stream())));
  }
}
