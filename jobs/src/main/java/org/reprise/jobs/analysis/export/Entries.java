package org.reprise.jobs.analysis.export;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.exchange.Entry;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.relocate.Placed;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.analysis.findings.RelocationTables;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.associate.EventArrivals;
import org.reprise.jobs.search.associate.Geometry;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Event;
import org.reprise.jobs.search.run.RunFolder;

/** A run's events as entries of a bulletin. */
public final class Entries {
  private static final long EVENTS_PER_PARTITION = 20_000;

  private Entries() {}

  /**
   * In order of time. The driver holds one partition at a time.
   *
   * @param relocation the folder whose locations replace the masters', or null
   */
  public static Iterator<Entry> of(
      Cluster cluster, RunFolder run, JavaRDD<Event> events, @Nullable Location relocation) {
    int partitions = (int) (1 + run.complete().totals().events() / EVENTS_PER_PARTITION);
    Broadcast<Geometry> geometry = cluster.context().broadcast(Geometry.of(run));
    Map<String, String> networks = networks(run);
    JavaPairRDD<String, Placed> placed =
        (relocation == null
                ? cluster.context().<Placed>emptyRDD()
                : cluster.read(relocation.child(RelocationTables.LOCATIONS), Placed.class))
            .filter(row -> row.flag() == null)
            .keyBy(Placed::eventId);
    return events
        .keyBy(Event::eventId)
        .cogroup(EventArrivals.of(cluster, run), placed, partitions)
        .values()
        .flatMap(
            parts ->
                Iterators.toList(parts._1()).stream()
                    .map(
                        event ->
                            entry(
                                event,
                                Iterators.toList(parts._2()),
                                Iterators.toList(parts._3()),
                                geometry.value(),
                                networks))
                    .iterator())
        .sortBy(entry -> Times.micros(entry.detected().time()), true, partitions)
        .toLocalIterator();
  }

  /**
   * Of each station's first channel. A run whose bank has gone still has its channels in the table
   * of quality.
   */
  private static Map<String, String> networks(RunFolder run) {
    record Named(String station, String channel) {}
    Map<String, String> networks = new HashMap<>();
    Table.of(Named.class)
        .forEach(
            run.storage(),
            run.quality(),
            row ->
                networks.computeIfAbsent(
                    row.station, station -> ChannelId.parse(row.channel).network()));
    return networks;
  }

  private static Entry entry(
      Event event,
      List<Arrival> arrivals,
      List<Placed> placed,
      Geometry geometry,
      Map<String, String> networks) {
    return new Entry(
        event.asCatalogEvent(),
        geometry.master(event.masterId()).event(),
        event.isMaster(),
        placed.isEmpty() ? null : placed.get(0),
        event.ccSum(),
        event.azimuthalGapDeg(),
        event.falsePerYear(),
        event.magnitudeError(),
        arrivals.stream()
            .sorted(Arrival.BY_TIME)
            .map(
                a ->
                    new Entry.Onset(
                        a.arrivalId(),
                        networks.getOrDefault(a.station(), ""),
                        a.station(),
                        geometry.station(a.station()).position().orElse(null),
                        a.phase(),
                        a.arrivalTime(),
                        (Times.micros(a.originTime()) - Times.micros(event.originTime())) / 1e6,
                        a.cc(),
                        a.snr(),
                        a.amplitudeNmS(),
                        a.periodS(),
                        a.backAzimuthDeg(),
                        a.waveSlownessSKm()))
            .toList());
  }
}
