package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.tune.ArrivalClusters;
import org.reprise.catalog.tune.TimeShifts;
import org.reprise.catalog.tune.TrueSignals;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.settings.Associate;
import org.reprise.jobs.platform.settings.Band;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.platform.spark.Shuffles;
import org.reprise.jobs.search.associate.Buckets;
import scala.Tuple2;

/**
 * Makes the copies of a run: itself, its time shifts, and its reversed scan. Only those arrivals
 * are kept that could make an event under some point of the grid.
 */
record BackgroundTrials(
    List<Settings> grid, Broadcast<Truth> truth, Timeline timeline, TimeShifts shifts)
    implements Serializable {
  private static final int SIFTINGS = 4;

  /** A day of one copy, numbered as in {@link TrialDay}. */
  record Key(int trial, long day) implements Serializable {}

  static AssociationRules widest(List<Settings> points) {
    List<Associate> rules = points.stream().map(Settings::associate).toList();
    return new AssociationRules(
        rules.stream().mapToInt(Associate::minStations).min().orElseThrow(),
        rules.stream().mapToDouble(Associate::windowS).max().orElseThrow(),
        rules.stream().mapToDouble(Associate::maxRmResidual).max().orElseThrow(),
        360,
        rules.stream().mapToDouble(Associate::sameSignalS).max().orElseThrow());
  }

  JavaPairRDD<Key, SweepArrival> realAndShifted(JavaRDD<SweepArrival> real, int partitions) {
    return viable(real, TrialDay.REAL, partitions);
  }

  JavaPairRDD<Key, SweepArrival> reversed(
      JavaRDD<SweepArrival> real, JavaRDD<SweepArrival> reversed, int partitions) {
    double sameSignalSeconds = widest(grid).sameSignalSeconds();
    double templateSeconds =
        grid.get(0).bands().stream().mapToDouble(Band::lengthS).max().orElseThrow();
    return viable(
        reversed
            .keyBy(BackgroundTrials::stationDay)
            .cogroup(
                real.keyBy(BackgroundTrials::stationDay).mapValues(SweepArrival::match), partitions)
            .values()
            .flatMap(
                both -> {
                  Predicate<Match> isEcho =
                      TrueSignals.echoesOf(
                          Iterators.toList(both._2()), sameSignalSeconds, templateSeconds);
                  return Iterators.toList(both._1()).stream()
                      .filter(a -> !isEcho.test(a.match()))
                      .iterator();
                }),
        TrialDay.REVERSED,
        partitions);
  }

  private static StationTile stationDay(SweepArrival arrival) {
    return new StationTile(
        arrival.match().station(), Buckets.dayOf(arrival.match().arrivalMicros()));
  }

  private JavaPairRDD<Key, SweepArrival> viable(
      JavaRDD<SweepArrival> arrivals, int trial, int partitions) {
    AssociationRules widest = widest(grid);
    List<Settings> networks =
        grid.stream().filter(point -> point.associate().minStations() > 1).toList();
    AssociationRules shiftedRules =
        trial == TrialDay.REAL && !networks.isEmpty() ? widest(networks) : null;
    JavaPairRDD<Buckets.MasterDay, SweepArrival> keyed =
        arrivals
            .filter(
                a ->
                    grid.stream().anyMatch(a::passes)
                        && !truth.value().geometry().isOwnLine(a.match()))
            .flatMapToPair(
                a ->
                    Buckets.days(a.match().originMicros(), Math.round(1e6 * widest.windowSeconds()))
                        .mapToObj(
                            day ->
                                new Tuple2<>(new Buckets.MasterDay(a.match().masterId(), day), a))
                        .iterator());
    return Shuffles.grouped(keyed, partitions)
        .flatMapToPair(
            bucket -> {
              long day = bucket._1().day();
              Predicate<SweepArrival> own = a -> Buckets.dayOf(a.match().originMicros()) == day;
              List<Tuple2<Key, SweepArrival>> kept = new ArrayList<>();
              ArrivalClusters.viable(bucket._2(), SweepArrival::match, widest).stream()
                  .filter(own)
                  .forEach(
                      a ->
                          Buckets.days(a.match().originMicros(), Buckets.RIVAL_OVERLAP_MICROS)
                              .forEach(near -> kept.add(new Tuple2<>(new Key(trial, near), a))));
              if (shiftedRules != null) {
                List<SweepArrival> noise =
                    noise(bucket._2().stream().filter(own).toList(), shiftedRules);
                IntStream.rangeClosed(1, shifts.trials())
                    .forEach(
                        shift ->
                            ArrivalClusters.viable(
                                    shifted(noise, shift), SweepArrival::match, shiftedRules)
                                .forEach(a -> kept.add(new Tuple2<>(new Key(shift, day), a))));
              }
              return kept.iterator();
            });
  }

  /** One master's arrivals, less those of itself, of listed events, and of events beyond chance. */
  private List<SweepArrival> noise(List<SweepArrival> arrivals, AssociationRules rules) {
    List<SweepArrival> left =
        arrivals.stream().filter(a -> !truth.value().explains(a.match())).toList();
    // True arrivals raise what chance can give, so each removal uncovers more of them.
    for (int round = 0; round < SIFTINGS; round++) {
      Set<Match> sure =
          TrueSignals.beyondChance(
              left.stream().map(SweepArrival::match).toList(),
              shifted(left, 1).stream().map(SweepArrival::match).toList(),
              rules);
      if (sure.isEmpty()) {
        break;
      }
      left = left.stream().filter(a -> !sure.contains(a.match())).toList();
    }
    return left;
  }

  private List<SweepArrival> shifted(List<SweepArrival> arrivals, int trial) {
    return arrivals.stream().map(a -> a.at(timeline.shift(shifts, a.match(), trial))).toList();
  }
}
