package org.reprise.jobs.search.associate;

import java.io.Serializable;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.catalog.trust.Slides;
import org.reprise.catalog.trust.Survey;
import org.reprise.catalog.trust.Uptime;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Band;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.Exposure;
import org.reprise.jobs.search.run.PathRow;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.RunManifest;
import org.reprise.jobs.search.run.UptimeRow;
import org.reprise.jobs.search.template.Master;
import scala.Tuple2;

/**
 * What rating needs to know of a run, read once and broadcast.
 *
 * @param slides null for a network, whose scan did the sliding
 */
public record RunSurvey(
    Geometry geometry,
    Map<String, Map<String, Double>> paths,
    Uptime uptime,
    double peaksPerSecond,
    double templateSeconds,
    @Nullable Slides slides)
    implements Survey, Serializable {
  private record Timed(String station, Instant arrivalTime) {}

  public static RunSurvey of(
      Cluster cluster, RunFolder run, RunManifest manifest, Geometry geometry) {
    Settings scanned = manifest.scannedWith();
    Map<String, Map<String, Double>> paths = new HashMap<>();
    if (run.storage().exists(run.paths())) {
      Table.of(PathRow.class)
          .forEach(
              run.storage(),
              run.paths(),
              path ->
                  paths
                      .computeIfAbsent(path.masterId(), id -> new TreeMap<>())
                      .put(path.station(), path.strength()));
    }
    AssociationRules rules = Buckets.rules(scanned);
    boolean summed = scanned.network().sum();
    long masters = geometry.masters().size();
    return new RunSurvey(
        geometry,
        paths,
        uptime(cluster, run, scanned),
        rules.signalHz() * (summed ? masters : manifest.totals().templates()),
        scanned.bands().stream().mapToDouble(Band::lengthS).max().orElseThrow(),
        summed ? null : Slides.forBank(rules, masters));
  }

  private static Uptime uptime(Cluster cluster, RunFolder run, Settings scanned) {
    Map<Long, Map<String, List<TimeSpan>>> days = new HashMap<>();
    if (run.storage().exists(run.uptime())) {
      Table.of(UptimeRow.class)
          .forEach(
              run.storage(),
              run.uptime(),
              row ->
                  days.computeIfAbsent(
                          Uptime.dayOf(Times.micros(row.day())), day -> new HashMap<>())
                      .merge(
                          row.station(),
                          List.of(TimeSpan.of(row.start(), row.end())),
                          (a, b) ->
                              TimeSpan.merged(Stream.concat(a.stream(), b.stream()).toList())));
    }
    // Where both signs are arrivals, a station has no peaks that only chance made.
    Set<Long> sampled =
        new HashSet<>(
            scanned.detect().polarity().equals("either") && !scanned.network().sum()
                ? Set.of()
                : days.keySet());
    Map<StationTile, Double> unknown = new HashMap<>();
    new Exposure(run)
        .seconds()
        .forEach(
            (day, stations) ->
                stations.forEach(
                    (station, seconds) -> {
                      long number = Uptime.dayOf(Times.micros(day));
                      if (!days.getOrDefault(number, Map.of()).containsKey(station)) {
                        unknown.put(new StationTile(station, number), seconds);
                      }
                    }));
    if (!unknown.isEmpty()) {
      Map<StationTile, TimeSpan> extents = arrivalExtents(cluster, run);
      unknown.forEach(
          (day, seconds) -> {
            sampled.remove(day.index());
            days.computeIfAbsent(day.index(), number -> new HashMap<>())
                .put(day.station(), List.of(guess(day, seconds, extents.get(day))));
          });
    }
    return new Uptime(days, sampled);
  }

  /** Format 1 kept only how long a station worked on a day. Its arrivals say roughly when. */
  private static TimeSpan guess(StationTile day, double seconds, @Nullable TimeSpan arrivals) {
    TimeSpan whole = TimeSpan.tile(day.index(), TimeSpan.DAY_NANOS);
    TimeSpan known =
        Objects.requireNonNullElse(arrivals, new TimeSpan(whole.fromNanos(), whole.fromNanos()));
    double missing = Math.max(0, seconds - known.seconds());
    return known.padded(missing / 2, missing / 2).within(whole);
  }

  private static Map<StationTile, TimeSpan> arrivalExtents(Cluster cluster, RunFolder run) {
    return cluster
        .read(run.arrivals(), Timed.class)
        .mapToPair(
            a ->
                new Tuple2<>(
                    new StationTile(a.station, Uptime.dayOf(Times.micros(a.arrivalTime))),
                    TimeSpan.of(a.arrivalTime, a.arrivalTime.plusMillis(1))))
        .reduceByKey(TimeSpan::union, 1)
        .collectAsMap();
  }

  /** How many slides rate the events. */
  public int slideCount() {
    return slides == null ? 0 : slides.count();
  }

  @Override
  public GeoPoint epicentre(String masterId) {
    return geometry.master(masterId).epicentre();
  }

  @Override
  public Map<String, Double> strengths(String masterId) {
    return paths.getOrDefault(masterId, Map.of());
  }

  @Override
  public OptionalDouble travelSeconds(String masterId, String station, String phase) {
    return geometry.travelSeconds(masterId, station, phase);
  }

  /**
   * Whether a master's own signal lies in the scanned time, at a station that has a template of it.
   */
  boolean wasScanned(Master master) {
    return strengths(master.masterId()).keySet().stream()
        .anyMatch(
            station ->
                uptime
                    .spanAt(
                        station,
                        Times.micros(master.originTime())
                            + Math.round(
                                1e6 * travelSeconds(master.masterId(), station, "P").orElse(0)))
                    .isPresent());
  }
}
