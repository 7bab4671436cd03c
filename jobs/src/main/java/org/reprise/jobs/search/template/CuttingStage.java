package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.archive.index.ArchiveIndex;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Band;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.ContiguousPartitioner;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import scala.Tuple2;

/**
 * The Spark stages that cut templates. A task takes one station and the masters of two hours; the
 * templates then gather by station into the bank's files, and never pass through the driver.
 *
 * @param folder of the bank; null to store nothing
 */
record CuttingStage(
    Cluster cluster,
    ArchiveIndex index,
    Broadcast<BankJob.Inputs> shared,
    Broadcast<Inventory.Epochs> epochs,
    @Nullable Location folder) {
  private static final long TILE_NANOS = TimeSpan.DAY_NANOS / 12;

  /** No phase takes longer to arrive, and no pick is expected further before its origin time. */
  private static final double REACH_SECONDS = 7200;

  /** By station, a digest of the data around the masters. */
  Map<String, Long> fingerprints() {
    Needs needs = Needs.of(shared.value());
    return index
        .fingerprints(
            epochs,
            extent -> needs.tilesOf(extent).stream().map(StationTile::station).distinct().toList(),
            1)
        .collectAsMap();
  }

  private static long tileOf(Master master) {
    return Math.floorDiv(master.originTime().getEpochSecond(), TILE_NANOS / 1_000_000_000);
  }

  /** Which tiles of masters need an extent. */
  private record Needs(StationMap stations, Set<Long> tiles, double afterSeconds)
      implements Serializable {
    static Needs of(BankJob.Inputs inputs) {
      return new Needs(
          new StationMap(inputs.settings()),
          inputs.masters().stream().map(CuttingStage::tileOf).collect(Collectors.toSet()),
          REACH_SECONDS
              + inputs.settings().bands().stream().mapToDouble(Band::lengthS).max().orElseThrow());
    }

    List<StationTile> tilesOf(Extent extent) {
      return StationTile.needing(extent, stations, TILE_NANOS, REACH_SECONDS, afterSeconds).stream()
          .filter(tile -> tiles.contains(tile.index()))
          .toList();
    }
  }

  /** Cuts and stores some stations, each under the digest of its inputs. */
  List<StationWriter.Receipt> cut(
      List<String> names, Map<String, String> digests, LongAccumulator done) {
    Needs needs = Needs.of(shared.value());
    Storage storage = cluster.storage();
    Broadcast<BankJob.Inputs> all = shared;
    Broadcast<Inventory.Epochs> metadata = epochs;
    Location bank = folder;
    Set<String> wanted = Set.copyOf(names);
    int tasks =
        (int)
            Math.max(
                2L * cluster.cores(),
                Math.min(50L * cluster.cores(), (long) needs.tiles().size() * names.size() / 200));
    return index
        .extents()
        .flatMapToPair(
            extent ->
                needs.tilesOf(extent).stream()
                    .filter(tile -> wanted.contains(tile.station()))
                    .map(tile -> new Tuple2<>(tile, extent))
                    .iterator())
        .groupByKey(tasks)
        .mapPartitionsToPair(
            groups ->
                cutTiles(
                    storage, all.value(), Inventory.of(metadata.value().epochs()), groups, done))
        .partitionBy(new ContiguousPartitioner<>(names, names.size()))
        .values()
        .mapPartitionsWithIndex(
            (i, arriving) -> {
              Map<String, Cut> cuts = new HashMap<>();
              arriving.forEachRemaining(cut -> cuts.put(cut.masterId(), cut));
              done.add(all.value().masters().size() - cuts.size());
              return List.of(
                      StationWriter.write(
                          storage,
                          bank,
                          names.get(i),
                          Objects.requireNonNull(digests.get(names.get(i))),
                          all.value().masters(),
                          cuts,
                          all.value().earlier().templates(storage, names.get(i))))
                  .iterator();
            },
            false)
        .collect();
  }

  private static Iterator<Tuple2<String, Cut>> cutTiles(
      Storage storage,
      BankJob.Inputs inputs,
      Inventory inventory,
      Iterator<Tuple2<StationTile, Iterable<Extent>>> groups,
      LongAccumulator done) {
    Map<Long, List<Master>> masters =
        inputs.masters().stream().collect(Collectors.groupingBy(CuttingStage::tileOf));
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
}
