package org.reprise.jobs.search.associate;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Match;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.Association;
import org.reprise.jobs.search.run.Event;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.RunManifest;

/** Builds a run's events and associations from its stored arrivals. */
public final class AssociateJob {
  private static final long ARRIVALS_PER_TASK = 500_000;

  private AssociateJob() {}

  /** Leaves the run complete under these settings. The caller holds the run's lock. */
  public static RunManifest run(
      Cluster cluster, RunFolder run, RunManifest manifest, Settings settings) {
    run.write(manifest.with(RunManifest.ASSOCIATING, settings.toJson(), manifest.totals()));
    Stream.of(run.events(), run.associations())
        .forEach(table -> Table.keepOnly(run.storage(), table, Set.of()));
    Map<String, Long> verdicts = Verdicts.apply(cluster, run, settings);
    long total = verdicts.values().stream().mapToLong(count -> count).sum();
    long passed = Objects.requireNonNullElse(verdicts.remove(Verdicts.PASSED), 0L);
    int partitions = partitions(cluster, passed);
    Broadcast<Geometry> geometry = cluster.context().broadcast(Geometry.of(run));
    JavaRDD<Candidate> settled =
        Buckets.associate(
                matches(cluster, run, geometry),
                Buckets.rules(settings.associate()),
                geometry::value,
                partitions)
            .persist(StorageLevel.MEMORY_AND_DISK_SER());
    JavaRDD<Candidate> events = settled.sortBy(Candidate::originMicros, true, (partitions + 3) / 4);
    // The events go last: a reader who finds them finds their associations too.
    cluster.write(
        events.flatMap(c -> EventRows.associations(c).iterator()),
        run.associations(),
        Association.class);
    long count =
        cluster.write(
            events.map(c -> EventRows.event(c, geometry.value())), run.events(), Event.class);
    settled.unpersist(false);

    RunManifest complete =
        manifest.with(
            RunManifest.COMPLETE,
            settings.toJson(),
            manifest.totals().associated(total, verdicts, count));
    run.write(complete);
    return complete;
  }

  /** How many tasks suit a shuffle of so many arrivals. */
  public static int partitions(Cluster cluster, long arrivals) {
    return (int)
        Math.max(
            arrivals < ARRIVALS_PER_TASK / 10 ? 1 : cluster.cores(), arrivals / ARRIVALS_PER_TASK);
  }

  /** The arrivals that association uses. */
  public static JavaRDD<Match> matches(
      Cluster cluster, RunFolder run, Broadcast<Geometry> geometry) {
    return cluster
        .read(run.arrivals(), PassedArrival.class)
        .filter(a -> a.rejectedBy() == null)
        .map(PassedArrival::match)
        .filter(match -> !geometry.value().isOwnLine(match));
  }
}
