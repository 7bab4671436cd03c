package org.reprise.jobs.search.associate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableReader;
import org.reprise.jobs.platform.table.TableWriter;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Measures;
import org.reprise.jobs.search.run.RunFolder;
import scala.Tuple2;

/** Brings the arrivals' {@code rejected_by} into line with the settings. */
final class Verdicts {
  /** The key under which arrivals that pass are counted. */
  static final String PASSED = "";

  private record Judged(
      String station,
      double cc,
      double snrCc,
      @Nullable Double slownessSKm,
      @Nullable Double fkPower,
      @Nullable Double fkResolutionSKm,
      @Nullable Double beamRatio,
      @Nullable Double fProb,
      @Nullable String rejectedBy)
      implements Measures {}

  private Verdicts() {}

  /** Rewrites the files that hold a wrong verdict, each in one step, and counts the verdicts. */
  static Map<String, Long> apply(Cluster cluster, RunFolder run, Settings settings) {
    Storage storage = cluster.storage();
    List<Location> parts = Table.parts(storage, run.arrivals());
    return new TreeMap<>(
        cluster
            .context()
            .parallelize(parts, cluster.tasksFor(parts.size()))
            .flatMapToPair(
                part ->
                    apply(storage, part, settings).entrySet().stream()
                        .map(e -> new Tuple2<>(e.getKey(), e.getValue()))
                        .iterator())
            .reduceByKey(Long::sum, 1)
            .collectAsMap());
  }

  private static Map<String, Long> apply(Storage storage, Location part, Settings settings) {
    Map<String, Long> counts = new HashMap<>();
    boolean stale = false;
    try (TableReader<Judged> reader = Table.of(Judged.class).reader(storage, part)) {
      while (reader.hasNext()) {
        Judged arrival = reader.next();
        String verdict =
            arrival.verdict(
                settings.detectFor(arrival.station()), settings.screenFor(arrival.station()));
        stale |= !Objects.equals(verdict, arrival.rejectedBy());
        counts.merge(Objects.requireNonNullElse(verdict, PASSED), 1L, Long::sum);
      }
    }
    if (stale) {
      Table<Arrival> table = Table.of(Arrival.class);
      try (TableWriter<Arrival> writer = table.writer(storage, part)) {
        table.forEach(
            storage,
            part,
            a ->
                writer.write(
                    a.screened(settings.detectFor(a.station()), settings.screenFor(a.station()))));
        writer.commit();
      }
    }
    return counts;
  }
}
