package org.reprise.jobs.archive;

import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.spark.Cluster;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import scala.Tuple2;

/**
 * Where every channel's records lie, from the record headers. File names mean nothing.
 *
 * @param extents they stay on the executors
 * @param problems sorted by file
 */
public record ArchiveIndex(
    JavaRDD<Extent> extents,
    long files,
    List<ArchiveChannel> channels,
    List<FileProblem> problems) {

  private static final int FILES_PER_TASK = 500;

  /** Surveys every file under a folder in parallel, but for those under {@code output}. */
  public static ArchiveIndex build(Cluster cluster, Location archive, @Nullable Location output) {
    Storage storage = cluster.storage();
    List<String> files =
        storage.listFiles(archive).stream()
            .map(file -> file.location().uri())
            .filter(
                uri ->
                    output == null
                        || archive.uri().startsWith(output.uri() + "/")
                        || !uri.startsWith(output.uri() + "/"))
            .toList();
    int tasks = Math.max(1, Math.max(cluster.cores(), files.size() / FILES_PER_TASK));
    return cluster.withProgress(
        "Indexing",
        files.size(),
        done -> {
          JavaRDD<FileSurvey> surveys =
              cluster
                  .context()
                  .parallelize(files, tasks)
                  .map(
                      file -> {
                        done.add(1);
                        return FileSurveys.survey(storage.configuration(), file);
                      })
                  .persist(StorageLevel.MEMORY_AND_DISK_SER());
          List<FileProblem> problems =
              surveys.flatMap(s -> FileProblem.of(s).stream().iterator()).collect();
          JavaRDD<Extent> extents = surveys.flatMap(survey -> survey.extents().iterator());
          List<ArchiveChannel> channels =
              extents
                  .mapToPair(extent -> new Tuple2<>(extent.channel(), ArchiveChannel.of(extent)))
                  .reduceByKey(ArchiveChannel::merge, 1)
                  .values()
                  .collect()
                  .stream()
                  .sorted(Comparator.comparing(ArchiveChannel::channel))
                  .toList();
          if (channels.isEmpty()) {
            throw new UserException(
                archive
                    + " holds no waveforms: "
                    + (problems.isEmpty()
                        ? "it is empty"
                        : problems.get(0).file() + ": " + problems.get(0).problem())
                    + ". Give --archive a folder of waveform files.");
          }
          return new ArchiveIndex(extents, files.size(), channels, List.copyOf(problems));
        });
  }
}
