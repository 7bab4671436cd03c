package org.reprise.jobs.tune;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.event.Reference;
import org.reprise.catalog.tune.Tangles;
import org.reprise.catalog.tune.TimeShifts;
import org.reprise.jobs.associate.AssociateJob;
import org.reprise.jobs.associate.Buckets;
import org.reprise.jobs.associate.EventRows;
import org.reprise.jobs.associate.Geometry;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Exposure;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.settings.Associate;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.spark.Iterators;
import org.reprise.jobs.template.Master;
import scala.Tuple2;

/**
 * Associates a run under many settings at once. The arrivals are shuffled once, and only those are
 * kept that could make an event under some point of the grid.
 */
public final class Sweep {
  private record Key(int trial, long day) implements Serializable {}

  private final Timeline timeline;
  private final Broadcast<Truth> truth;
  private final TimeShifts shifts;
  private final boolean hasReversed;
  private final JavaRDD<TrialDay> days;

  /** Everything of this job that Kryo carries. */
  public static List<Class<?>> kryoClasses() {
    return List.of(Key.class, TrialDay.class, Truth.class, Tally.class, StationCurves.Bin.class);
  }

  /**
   * @param reversed the scan with reversed templates, if there is one
   */
  Sweep(
      Cluster cluster,
      RunFolder run,
      @Nullable RunFolder reversed,
      Reference reference,
      List<Settings> grid,
      int trials,
      @Nullable Instant split) {
    Exposure exposure = new Exposure(run);
    Geometry geometry = Geometry.of(run);
    AssociationRules widest = widest(grid);
    this.timeline = Timeline.of(cluster, run, exposure, split);
    this.truth = cluster.context().broadcast(Truth.of(reference, geometry, exposure));
    this.shifts =
        new TimeShifts(
            exposure.seconds().values().stream()
                .flatMap(day -> day.keySet().stream())
                .distinct()
                .sorted()
                .toList(),
            trials,
            widest.windowSeconds());
    this.hasReversed = reversed != null;
    int partitions = AssociateJob.partitions(cluster, 4 * run.complete().totals().arrivals());
    JavaPairRDD<Key, Swept> viable = viable(cluster, run, TrialDay.REAL, grid, partitions);
    if (reversed != null) {
      viable = viable.union(viable(cluster, reversed, TrialDay.REVERSED, grid, partitions));
    }
    this.days =
        viable
            .groupByKey(Math.max(partitions, cluster.cores()))
            .map(
                own ->
                    new TrialDay(
                        own._1().trial,
                        own._1().day,
                        Tangles.of(Iterators.toList(own._2()), Swept::match, widest)))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private static AssociationRules widest(List<Settings> points) {
    List<Associate> rules = points.stream().map(Settings::associate).toList();
    return new AssociationRules(
        rules.stream().mapToInt(Associate::minStations).min().orElseThrow(),
        rules.stream().mapToDouble(Associate::windowS).max().orElseThrow(),
        0,
        0,
        rules.stream().mapToDouble(Associate::sameSignalS).max().orElseThrow());
  }

  private JavaPairRDD<Key, Swept> viable(
      Cluster cluster, RunFolder source, int unshifted, List<Settings> grid, int partitions) {
    Broadcast<Truth> known = truth;
    Timeline times = timeline;
    TimeShifts moves = shifts;
    AssociationRules widest = widest(grid);
    List<Settings> networks =
        grid.stream().filter(point -> point.associate().minStations() > 1).toList();
    int trials = unshifted == TrialDay.REAL && !networks.isEmpty() ? shifts.trials() : 0;
    AssociationRules widestShifted = networks.isEmpty() ? widest : widest(networks);
    return cluster
        .read(source.arrivals(), Arrival.class)
        .map(Swept::of)
        .filter(
            a ->
                grid.stream().anyMatch(a::passes) && !known.value().geometry().isOwnLine(a.match()))
        .flatMapToPair(
            a ->
                Buckets.days(a.match().originMicros(), Math.round(1e6 * widest.windowSeconds()))
                    .mapToObj(
                        day -> new Tuple2<>(new Buckets.MasterDay(a.match().masterId(), day), a))
                    .iterator())
        .groupByKey(partitions)
        .flatMapToPair(
            bucket -> {
              long day = bucket._1().day();
              Master master = known.value().geometry().master(bucket._1().masterId());
              Predicate<Swept> own = a -> Buckets.dayOf(a.match().originMicros()) == day;
              List<Swept> all = Iterators.toList(bucket._2());
              List<Tuple2<Key, Swept>> kept = new ArrayList<>();
              Tangles.viable(all, Swept::match, widest).stream()
                  .filter(own)
                  .forEach(
                      a ->
                          Buckets.days(a.match().originMicros(), Buckets.RIVAL_OVERLAP_MICROS)
                              .forEach(
                                  near -> kept.add(new Tuple2<>(new Key(unshifted, near), a))));
              List<Swept> movable =
                  all.stream()
                      .filter(own)
                      .filter(a -> !EventRows.isSelfMatch(a.match().originMicros(), master))
                      .toList();
              IntStream.rangeClosed(1, trials)
                  .forEach(
                      trial ->
                          Tangles.viable(
                                  movable.stream()
                                      .map(a -> a.at(times.shift(moves, a.match(), trial)))
                                      .toList(),
                                  Swept::match,
                                  widestShifted)
                              .forEach(a -> kept.add(new Tuple2<>(new Key(trial, day), a))));
              return kept.iterator();
            });
  }

  Timeline timeline() {
    return timeline;
  }

  List<String> stations() {
    return shifts.stations();
  }

  /**
   * By point, its scores in the two parts. At each station a point must pass no more than some
   * point of the grid.
   */
  List<List<Score>> score(List<Settings> points) {
    Broadcast<Truth> known = truth;
    Timeline times = timeline;

    Tally[] totals =
        Stream.generate(() -> Tally.ZERO).limit(2L * points.size()).toArray(Tally[]::new);
    days.map(day -> day.tally(points, known.value(), times))
        .mapPartitions(
            own -> {
              List<Tally> sum = new ArrayList<>(Collections.nCopies(2 * points.size(), Tally.ZERO));
              own.forEachRemaining(
                  tallies ->
                      IntStream.range(0, tallies.length)
                          .forEach(i -> sum.set(i, sum.get(i).plus(tallies[i]))));
              return List.of(sum).iterator();
            })
        .collect()
        .forEach(sum -> Arrays.setAll(totals, i -> totals[i].plus(sum.get(i))));
    int[] findable = new int[2];
    known.value().findable().stream()
        .forEach(event -> findable[timeline.partOf(known.value().reference().micros()[event])]++);
    return IntStream.range(0, points.size())
        .mapToObj(
            p -> {
              int copies =
                  points.get(p).associate().minStations() > 1
                      ? shifts.trials()
                      : hasReversed ? 1 : 0;
              return IntStream.range(0, 2)
                  .mapToObj(
                      part ->
                          new Score(
                              points.get(p),
                              totals[2 * p + part],
                              findable[part],
                              timeline.partDays()[part],
                              copies))
                  .toList();
            })
        .toList();
  }
}
