package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Processing;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableWriter;
import org.reprise.jobs.search.detect.Detector;
import org.reprise.jobs.search.detect.Padding;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.prepare.StationReader;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Quality;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.Template;

/** What an executor does with a task: read a slab, detect, account for it, and move on. */
final class DayScanner {
  /** What every task of a run shares. */
  record Setup(RunFolder run, Checkpoints checkpoints, Settings settings) implements Serializable {}

  private final Setup setup;
  private final Inventory inventory;
  private final Runnable slabDone;
  private final StationMap stations;
  private final Map<List<String>, Set<String>> keptMasters = new HashMap<>();

  DayScanner(Setup setup, Inventory inventory, Runnable slabDone) {
    this.setup = setup;
    this.inventory = inventory;
    this.slabDone = slabDone;
    this.stations = new StationMap(setup.settings());
  }

  /** Leaves a checkpoint, unless an earlier attempt at the task did. */
  void scan(ScanTask task, List<Extent> extents, List<Template> bank) {
    Storage storage = setup.run().storage();
    Location receipt = setup.checkpoints().receipt(task);
    if (storage.exists(receipt)) {
      task.slabs().forEach(slab -> slabDone.run());
      return;
    }
    String station = task.day().station();
    StationReader reader = new StationReader(storage, stations, station, extents);
    Detector detector =
        new Detector(
            setup.settings(),
            inventory,
            station,
            task.shareOf(bank, task.job().keptMasters(setup.run(), keptMasters)),
            reader.clock());
    Padding padding = Padding.of(setup.settings(), station);
    Set<Processing> bands = bank.stream().map(Template::processing).collect(Collectors.toSet());
    Set<ChannelId> channels = task.accounts() ? channelsOf(task.day(), extents, bank) : Set.of();
    Map<ChannelId, Quality> quality = new TreeMap<>();
    long arrivals;
    try (TableWriter<Arrival> writer =
        Table.of(Arrival.class).writer(storage, setup.checkpoints().arrivals(task))) {
      for (TimeSpan slab : task.slabs()) {
        StationData data = reader.read(padding.around(slab), padding.templateSeconds(), bands);
        if (!data.health().isEmpty()) {
          detector.scan(data, slab, writer::write);
        }
        channels.forEach(
            id -> quality.merge(id, QualityAccount.of(task.day(), id, slab, data), Quality::plus));
        slabDone.run();
      }
      arrivals = writer.commit();
    }
    storage.writeJson(
        receipt,
        new Receipt(
            detector.kernel().describe(),
            arrivals,
            List.copyOf(quality.values()),
            reader.problems(),
            reader.clock().seconds()));
  }

  /** The channels that have templates, and those that have data on the day. */
  private Set<ChannelId> channelsOf(StationTile day, List<Extent> extents, List<Template> bank) {
    Set<ChannelId> channels = new HashSet<>();
    bank.forEach(template -> template.windows().forEach(window -> channels.add(window.channel())));
    TimeSpan span = TimeSpan.tile(day.index(), TimeSpan.DAY_NANOS);
    extents.stream()
        .filter(extent -> !TimeSpan.of(extent.start(), extent.end()).within(span).isEmpty())
        .flatMap(
            extent ->
                stations
                    .namesOf(ChannelId.parse(extent.channel()), extent.start(), extent.end())
                    .stream())
        .filter(id -> stations.stationOf(id).equals(Optional.of(day.station())))
        .forEach(channels::add);
    return channels;
  }
}
