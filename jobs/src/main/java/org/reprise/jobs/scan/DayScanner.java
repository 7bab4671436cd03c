package org.reprise.jobs.scan;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.Extent;
import org.reprise.jobs.archive.StationMap;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.detect.Detector;
import org.reprise.jobs.detect.Padding;
import org.reprise.jobs.prepare.Processing;
import org.reprise.jobs.prepare.StationData;
import org.reprise.jobs.prepare.StationReader;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Quality;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.template.Template;

/** What an executor does with a task: read a slab, detect, account for it, and move on. */
record DayScanner(Storage storage, Settings settings, Inventory inventory) {
  Receipt scan(
      ScanTask task,
      List<Extent> extents,
      List<Template> bank,
      Consumer<Arrival> arrivals,
      Runnable slabDone) {
    String station = task.day().station();
    StationMap stations = new StationMap(settings);
    StationReader reader = new StationReader(storage, stations, station, extents);
    Detector detector =
        new Detector(settings, inventory, station, task.shareOf(bank), reader.clock());
    Padding padding = Padding.of(settings, station);
    Set<Processing> bands = bank.stream().map(Template::processing).collect(Collectors.toSet());
    Set<ChannelId> channels = channelsOf(task.day(), extents, bank, stations);
    Map<ChannelId, Quality> quality = new TreeMap<>();
    for (TimeSpan slab : task.slabs()) {
      StationData data = reader.read(padding.around(slab), padding.templateSeconds(), bands);
      if (!data.health().isEmpty()) {
        detector.scan(data, slab, arrivals);
      }
      if (task.bankShare() == 0) {
        channels.forEach(
            id -> quality.merge(id, QualityAccount.of(task.day(), id, slab, data), Quality::plus));
      }
      slabDone.run();
    }
    return new Receipt(
        detector.kernel().describe(),
        List.copyOf(quality.values()),
        reader.problems(),
        reader.clock().seconds());
  }

  /** The channels that have templates, and those that have data on the day. */
  private static Set<ChannelId> channelsOf(
      StationTile day, List<Extent> extents, List<Template> bank, StationMap stations) {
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
