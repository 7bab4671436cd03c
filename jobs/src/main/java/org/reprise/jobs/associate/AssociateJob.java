package org.reprise.jobs.associate;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Candidate;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Association;
import org.reprise.jobs.run.Event;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.run.RunManifest;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.settings.SettingsFiles;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.table.Table;
import org.reprise.jobs.table.TableReader;
import org.reprise.jobs.table.TableWriter;

/** Builds a run's events and associations from its stored arrivals. */
public final class AssociateJob {
  private static final long ARRIVALS_PER_TASK = 500_000;
  private static final String PASSED = "";

  private AssociateJob() {}

  /** Leaves the run complete under these settings, and returns its manifest. */
  public static RunManifest run(
      Cluster cluster, RunFolder run, RunManifest manifest, Settings settings) {
    // After an interruption the stored verdicts may be those of any settings.
    boolean rescreen =
        !manifest.status().equals(RunManifest.SCANNING)
            && (manifest.status().equals(RunManifest.ASSOCIATING)
                || Thresholds.screensDiffer(
                    SettingsFiles.load(manifest.settings(), null, List.of()), settings));
    run.write(manifest.with(RunManifest.ASSOCIATING, settings.toJson(), manifest.totals()));
    if (rescreen) {
      rescreen(cluster, run, settings);
    }
    JavaRDD<PassedArrival> arrivals = cluster.read(run.arrivals(), PassedArrival.class);
    Map<String, Long> verdicts =
        new TreeMap<>(
            cluster
                .read(run.arrivals(), Verdict.class)
                .map(v -> Objects.requireNonNullElse(v.rejectedBy(), PASSED))
                .countByValue());
    long total = verdicts.values().stream().mapToLong(count -> count).sum();
    long passed = Objects.requireNonNullElse(verdicts.remove(PASSED), 0L);
    int partitions =
        (int)
            Math.max(
                passed < ARRIVALS_PER_TASK / 10 ? 1 : cluster.cores(), passed / ARRIVALS_PER_TASK);

    Broadcast<Geometry> geometry = cluster.context().broadcast(Geometry.of(run));
    JavaRDD<Candidate> events =
        Buckets.associate(
                arrivals.filter(a -> a.rejectedBy() == null).map(PassedArrival::match),
                Buckets.rules(settings.associate()),
                geometry::value,
                partitions)
            .sortBy(Candidate::originMicros, true, (partitions + 3) / 4)
            .persist(StorageLevel.MEMORY_AND_DISK_SER());

    long count =
        cluster.write(
            events.map(c -> EventRows.event(c, geometry.value().master(c.masterId()))),
            run.events(),
            Event.class);
    cluster.write(
        events.flatMap(c -> EventRows.associations(c).iterator()),
        run.associations(),
        Association.class);
    events.unpersist(false);

    RunManifest complete =
        manifest.with(
            RunManifest.COMPLETE,
            settings.toJson(),
            manifest.totals().associated(total, verdicts, count));
    run.write(complete);
    return complete;
  }

  private record Verdict(@Nullable String rejectedBy) {}

  /** Each file replaces itself, so an interruption loses no arrival. */
  private static void rescreen(Cluster cluster, RunFolder run, Settings settings) {
    Storage storage = cluster.storage();
    List<Location> parts = Table.parts(storage, run.arrivals());
    cluster
        .context()
        .parallelize(parts, Math.max(1, parts.size()))
        .foreach(
            part -> {
              Table<Arrival> table = Table.of(Arrival.class);
              try (TableWriter<Arrival> writer = table.writer(storage, part)) {
                try (TableReader<Arrival> reader = table.reader(storage, part)) {
                  reader.forEachRemaining(
                      a ->
                          writer.write(
                              a.screened(
                                  settings.detectFor(a.station()),
                                  settings.screenFor(a.station()))));
                }
                writer.commit();
              }
            });
  }
}
