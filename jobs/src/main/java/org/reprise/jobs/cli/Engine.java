package org.reprise.jobs.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Candidate;
import org.reprise.jobs.archive.ArchiveChannel;
import org.reprise.jobs.archive.FileProblem;
import org.reprise.jobs.archive.FileSurvey;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.associate.Buckets;
import org.reprise.jobs.associate.Geometry;
import org.reprise.jobs.console.Console;
import org.reprise.jobs.scan.DryRun;
import org.reprise.jobs.scan.Receipt;
import org.reprise.jobs.scan.ScanJob;
import org.reprise.jobs.scan.ScanTask;
import org.reprise.jobs.sensitivity.SensitivityJob;
import org.reprise.jobs.sensitivity.Trial;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.spark.Logs;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.template.BankJob;
import org.reprise.jobs.template.Cut;
import org.slf4j.LoggerFactory;

/** What commands need from their surroundings: a terminal, storage, and Spark on request. */
final class Engine {
  /** Everything that is shuffled, collected or broadcast. Their components follow by themselves. */
  static final List<Class<?>> KRYO_CLASSES =
      List.of(
          FileSurvey.class,
          FileProblem.class,
          ArchiveChannel.class,
          StationTile.class,
          BankJob.Inputs.class,
          BankJob.Written.class,
          Cut.class,
          ScanTask.class,
          ScanJob.StationBank.class,
          ScanJob.Epochs.class,
          Receipt.class,
          Buckets.MasterDay.class,
          Candidate.class,
          Geometry.class,
          TimeSpan.class,
          SensitivityJob.Stretch.class,
          Trial.class,
          DryRun.Day.class);

  private final Console console;
  private final Function<@Nullable String, Cluster> clusters;
  private final Storage storage = Storage.create();
  private @Nullable Location log;

  Engine(Console console) {
    this(console, url -> Cluster.start(url, "reprise", KRYO_CLASSES, console));
  }

  Engine(Console console, Function<@Nullable String, Cluster> clusters) {
    this.console = console;
    this.clusters = clusters;
  }

  Console console() {
    return console;
  }

  Storage storage() {
    return storage;
  }

  /** Where the details of a failure are, once a job has begun. */
  Optional<Location> log() {
    return Optional.ofNullable(log);
  }

  /** Runs a job that leaves nothing behind, not even a log. */
  void withSpark(SparkOption spark, Consumer<Cluster> job) {
    try (Cluster cluster = clusters.apply(spark.url)) {
      job.accept(cluster);
    }
  }

  /** Runs a job with Spark's logging sent to a file. */
  <T> T withSpark(SparkOption spark, Location logFile, Function<Cluster, T> job) {
    log = logFile;
    try {
      // Remote storage cannot be appended to, so the log is copied there at the end.
      Path local =
          logFile.local().isPresent()
              ? logFile.local().get()
              : Files.createTempFile("reprise", ".log");
      Logs.toFile(local);
      try (Cluster cluster = clusters.apply(spark.url)) {
        return job.apply(cluster);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(Engine.class).error("The job failed", e);
        throw e;
      } finally {
        if (logFile.local().isEmpty()) {
          log = Location.of(local);
          storage.writeAtomically(logFile, Files.readAllBytes(local));
          log = logFile;
          Files.delete(local);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("could not write " + logFile + ": " + e.getMessage(), e);
    }
  }
}
