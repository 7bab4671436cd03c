package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.tune.TimeShifts;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.search.associate.Buckets;
import org.reprise.jobs.search.run.Exposure;
import org.reprise.jobs.search.run.RunFolder;
import scala.Tuple2;

/**
 * The origin times that a run covers, in an earlier part to choose on and a later one to score on.
 *
 * @param days by number, the microseconds from and up to which the day has arrivals
 * @param partDays the days of data in each part
 */
record Timeline(Map<Long, long[]> days, long splitMicros, double[] partDays)
    implements Serializable {
  static final int CHOOSING = 0;
  static final int HELD_OUT = 1;

  private record Origin(Instant originTime) {}

  /** Without a split, half of the data lies in each part. */
  static Timeline of(Cluster cluster, RunFolder run, Exposure exposure, @Nullable Instant split) {
    Map<Long, long[]> days =
        new TreeMap<>(
            cluster
                .read(run.arrivals(), Origin.class)
                .map(row -> Times.micros(row.originTime))
                .mapToPair(
                    micros -> new Tuple2<>(Buckets.dayOf(micros), new long[] {micros, micros + 1}))
                .reduceByKey((a, b) -> new long[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])}, 1)
                .collectAsMap());
    Map<long[], Double> seconds = new TreeMap<>(Comparator.comparingLong(span -> span[0]));
    for (Instant day : exposure.seconds().keySet()) {
      long start = Times.micros(day);
      long length = Math.round(1e6 * exposure.secondsOn(day));
      // Sparse arrivals span less than the data does.
      long[] span =
          days.computeIfAbsent(Buckets.dayOf(start), unused -> new long[] {start, start + 1});
      span[1] = Math.max(span[1], Math.min(span[0] + length, start + Buckets.DAY_MICROS));
      span[0] = Math.max(start, Math.min(span[0], span[1] - length));
      seconds.put(span, length / 1e6);
    }
    double total = seconds.values().stream().mapToDouble(s -> s).sum();
    long splitMicros = split == null ? middle(seconds, total) : Times.micros(split);
    double before =
        seconds.entrySet().stream()
            .mapToDouble(
                e ->
                    e.getValue()
                        * Math.max(
                            0,
                            Math.min(
                                1,
                                (double) (splitMicros - e.getKey()[0])
                                    / (e.getKey()[1] - e.getKey()[0]))))
            .sum();
    return new Timeline(
        days, splitMicros, new double[] {before / 86_400, (total - before) / 86_400});
  }

  private static long middle(Map<long[], Double> seconds, double total) {
    double left = total / 2;
    for (Map.Entry<long[], Double> day : seconds.entrySet()) {
      if (left < day.getValue()) {
        return (day.getKey()[0]
                + Math.round((day.getKey()[1] - day.getKey()[0]) * left / day.getValue()))
            / 1_000_000
            * 1_000_000;
      }
      left -= day.getValue();
    }
    return 0;
  }

  int partOf(long micros) {
    return micros < splitMicros ? CHOOSING : HELD_OUT;
  }

  /** Shifted within its own day and part. */
  Match shift(TimeShifts shifts, Match match, int trial) {
    long[] day = Objects.requireNonNull(days.get(Buckets.dayOf(match.originMicros())));
    return partOf(match.originMicros()) == CHOOSING
        ? shifts.shift(match, trial, day[0], Math.min(day[1], splitMicros))
        : shifts.shift(match, trial, Math.max(day[0], splitMicros), day[1]);
  }
}
