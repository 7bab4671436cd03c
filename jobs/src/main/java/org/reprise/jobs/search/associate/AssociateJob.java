package org.reprise.jobs.search.associate;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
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
    verdicts.remove(Verdicts.PASSED);
    int partitions = partitions(cluster, total);

    Broadcast<Geometry> geometry = cluster.context().broadcast(Geometry.of(run));
    Broadcast<RunSurvey> survey =
        cluster.context().broadcast(RunSurvey.of(cluster, run, manifest, geometry.value()));
    JavaRDD<DayEvents> days =
        DayEvents.of(
                StoredMatch.arrivals(cluster, run, geometry),
                StoredMatch.background(cluster, run),
                settings,
                survey,
                partitions)
            .persist(StorageLevel.MEMORY_AND_DISK_SER());
    JavaRDD<DayEvents.Found> events =
        days.flatMap(day -> day.events().iterator())
            .sortBy(event -> event.candidate().originMicros(), true, (partitions + 3) / 4);
    // The events go last: a reader who finds them finds their associations too.
    cluster.write(
        events.flatMap(event -> EventRows.associations(event.candidate()).iterator()),
        run.associations(),
        Association.class);
    long count =
        cluster.write(
            events.map(event -> EventRows.event(event, geometry.value())),
            run.events(),
            Event.class);
    RunManifest.Trust trust = TrustSummary.of(cluster, run, days, survey.value(), settings);
    days.unpersist(false);

    RunManifest complete =
        manifest.with(
            RunManifest.COMPLETE,
            settings.toJson(),
            manifest.totals().associated(total, verdicts, count, trust));
    run.write(complete);
    return complete;
  }

  /** How many tasks suit a shuffle of so many arrivals. */
  public static int partitions(Cluster cluster, long arrivals) {
    return (int)
        Math.max(
            arrivals < ARRIVALS_PER_TASK / 10 ? 1 : cluster.cores(), arrivals / ARRIVALS_PER_TASK);
  }

  /** Everything of this job that Kryo carries. */
  public static List<Class<?>> kryoClasses() {
    return Stream.concat(
            Stream.of(
                Buckets.MasterDay.class,
                Buckets.OfTrial.class,
                StoredMatch.class,
                DayEvents.class,
                RunSurvey.class),
            TrustSummary.kryoClasses().stream())
        .toList();
  }
}
