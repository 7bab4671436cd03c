package org.reprise.jobs.analysis.tune;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.event.Reference;
import org.reprise.catalog.tune.ArrivalClusters;
import org.reprise.catalog.tune.Tally;
import org.reprise.catalog.tune.TimeShifts;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.search.associate.AssociateJob;
import org.reprise.jobs.search.associate.Geometry;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Exposure;
import org.reprise.jobs.search.run.RunFolder;

/** Associates a run under many settings at once. The arrivals are shuffled once for them all. */
public final class Sweep {

  private final Timeline timeline;
  private final Broadcast<Truth> truth;
  private final TimeShifts shifts;
  private final boolean hasReversed;
  private final JavaRDD<TrialDay> days;

  /** Everything of this job that Kryo carries. */
  public static List<Class<?>> kryoClasses() {
    return List.of(
        BackgroundTrials.Key.class,
        TrialDay.class,
        Truth.class,
        Tally.class,
        StationCurves.Bin.class);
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
    AssociationRules widest = BackgroundTrials.widest(grid);
    this.timeline = Timeline.of(cluster, run, exposure, split);
    this.truth = cluster.context().broadcast(Truth.of(reference, geometry, exposure));
    this.shifts = new TimeShifts(exposure.stations(), trials, widest.windowSeconds());
    this.hasReversed = reversed != null;
    int partitions = AssociateJob.partitions(cluster, 4 * run.complete().totals().arrivals());
    BackgroundTrials copies = new BackgroundTrials(grid, truth, timeline, shifts);
    JavaPairRDD<BackgroundTrials.Key, SweepArrival> viable =
        copies.realAndShifted(arrivals(cluster, run), partitions);
    if (reversed != null) {
      viable =
          viable.union(
              copies.reversed(arrivals(cluster, run), arrivals(cluster, reversed), partitions));
    }
    this.days =
        viable
            .groupByKey(Math.max(partitions, cluster.cores()))
            .map(
                own ->
                    new TrialDay(
                        own._1().trial(),
                        own._1().day(),
                        ArrivalClusters.of(
                            Iterators.toList(own._2()), SweepArrival::match, widest)))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private static JavaRDD<SweepArrival> arrivals(Cluster cluster, RunFolder run) {
    return cluster.read(run.arrivals(), Arrival.class).map(SweepArrival::of);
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
