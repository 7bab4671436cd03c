package org.reprise.jobs.platform.spark;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import scala.Tuple2;

/**
 * Every file at or below a location, as {@link Storage#listFiles} gives them, listed by the
 * executors. The driver sees only the folders of the top few levels.
 */
public final class Listing implements AutoCloseable {
  /** From so many folders on, each task walks whole subtrees. */
  private static final int ENOUGH_FOLDERS = 256;

  private final List<JavaRDD<StoredFile>> levels = new ArrayList<>();
  private final JavaRDD<StoredFile> files;

  public Listing(Cluster cluster, Location top) {
    Storage storage = cluster.storage();
    Set<String> visited = new HashSet<>();
    List<Location> folders = List.of(top);
    if (storage.isFolder(top)) {
      visited.add(storage.identity(top));
    } else {
      // A missing path is the user's mistake, and is said so before any job starts.
      storage.file(top);
    }
    while (!folders.isEmpty() && folders.size() < Math.min(ENOUGH_FOLDERS, 4 * cluster.cores())) {
      JavaRDD<StoredFile> level =
          keep(cluster.spread(folders).flatMap(folder -> storage.list(folder).iterator()));
      folders =
          level
              .filter(StoredFile::folder)
              .map(entry -> new Tuple2<>(entry.location(), storage.identity(entry.location())))
              .collect()
              .stream()
              .filter(folder -> visited.add(folder._2()))
              .map(Tuple2::_1)
              .toList();
    }
    if (!folders.isEmpty()) {
      Broadcast<Set<String>> opened = cluster.context().broadcast(visited);
      keep(
          cluster
              .spread(folders)
              .flatMap(
                  folder ->
                      storage.list(folder).stream()
                          .flatMap(
                              entry ->
                                  entry.folder()
                                      ? storage.listFiles(entry.location(), opened.value()).stream()
                                      : Stream.of(entry))
                          .iterator()));
    }
    files = levels.stream().reduce(JavaRDD::union).orElseThrow().filter(entry -> !entry.folder());
  }

  private JavaRDD<StoredFile> keep(JavaRDD<StoredFile> level) {
    levels.add(level.persist(StorageLevel.MEMORY_AND_DISK_SER()));
    return level;
  }

  public JavaRDD<StoredFile> files() {
    return files;
  }

  @Override
  public void close() {
    levels.forEach(level -> level.unpersist(false));
  }
}
