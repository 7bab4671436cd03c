package org.reprise.jobs.search.associate;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function0;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Candidates;
import org.reprise.catalog.associate.Conflicts;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.associate.Paths;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.platform.settings.Associate;
import org.reprise.jobs.platform.spark.Shuffles;
import scala.Tuple2;

/**
 * The two shuffles. Each bucket is a day of origin times, sees some way into its neighbours, and
 * keeps only what falls in its own day.
 */
public final class Buckets {
  public static final long DAY_MICROS = TimeSpan.DAY_NANOS / 1000;

  /** A window's choice depends on the windows that overlap it, and so on, but soon dies out. */
  private static final int WINDOWS_OF_OVERLAP = 50;

  /** Rivals for one signal differ in origin time by up to a travel time, and have rivals too. */
  public static final long RIVAL_OVERLAP_MICROS = 7_200_000_000L;

  /** One master on one day. */
  public record MasterDay(String masterId, long day) implements Serializable {}

  private Buckets() {}

  public static AssociationRules rules(Associate settings) {
    return new AssociationRules(
        settings.minStations(),
        settings.windowS(),
        settings.maxRmResidual(),
        settings.maxAzimuthalGapDeg(),
        settings.sameSignalS());
  }

  /** Each master's candidates, before masters compete. */
  public static JavaRDD<Candidate> candidates(
      JavaRDD<Match> matches, AssociationRules rules, int partitions) {
    long overlapMicros = Math.round(WINDOWS_OF_OVERLAP * rules.windowSeconds() * 1e6);
    JavaPairRDD<MasterDay, Match> keyed =
        matches.flatMapToPair(
            m ->
                days(m.originMicros(), overlapMicros)
                    .mapToObj(day -> new Tuple2<>(new MasterDay(m.masterId(), day), m))
                    .iterator());
    return Shuffles.grouped(keyed, partitions)
        .flatMap(bucket -> inDay(Candidates.form(bucket._2(), rules), bucket._1().day()));
  }

  /** The events, in order of time within each day. */
  public static JavaRDD<Candidate> associate(
      JavaRDD<Match> matches, AssociationRules rules, Function0<Paths> paths, int partitions) {
    JavaPairRDD<Long, Candidate> keyed =
        candidates(matches, rules, partitions)
            .flatMapToPair(
                c ->
                    days(c.originMicros(), RIVAL_OVERLAP_MICROS)
                        .mapToObj(day -> new Tuple2<>(day, c))
                        .iterator());
    return Shuffles.grouped(keyed, partitions)
        .flatMap(bucket -> inDay(Conflicts.settle(bucket._2(), rules, paths.call()), bucket._1()));
  }

  public static long dayOf(long micros) {
    return Math.floorDiv(micros, DAY_MICROS);
  }

  /** The days that see a time. */
  public static LongStream days(long micros, long overlapMicros) {
    return LongStream.rangeClosed(dayOf(micros - overlapMicros), dayOf(micros + overlapMicros));
  }

  private static Iterator<Candidate> inDay(List<Candidate> candidates, long day) {
    return candidates.stream().filter(c -> dayOf(c.originMicros()) == day).iterator();
  }
}
