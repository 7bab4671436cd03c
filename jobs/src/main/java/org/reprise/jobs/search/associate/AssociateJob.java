package org.reprise.jobs.search.associate;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.StagedTable;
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

    Map<String, Long> verdicts = Verdicts.apply(cluster, run, settings);
    long total = verdicts.values().stream().mapToLong(count -> count).sum();
    if (total < manifest.totals().arrivals()) {
      throw new UserException(
          "%s holds %s of the scan's %s arrivals. Restore its files, or run the same `reprise scan` command, which makes the rest again."
              .formatted(run.arrivals(), total, manifest.totals().arrivals()));
    }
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
    long count = replaceEvents(cluster, run, events, geometry);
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

  /** The earlier events stay until both new tables are written. */
  private static long replaceEvents(
      Cluster cluster,
      RunFolder run,
      JavaRDD<DayEvents.Found> found,
      Broadcast<Geometry> geometry) {
    try (StagedTable associations = cluster.stage(run.associations());
        StagedTable events = cluster.stage(run.events())) {
      associations.write(
          found.flatMap(event -> EventRows.associations(event.candidate()).iterator()),
          Association.class);
      long count =
          events.write(found.map(event -> EventRows.event(event, geometry.value())), Event.class);
      associations.commit();
      events.commit();
      return count;
    }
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
