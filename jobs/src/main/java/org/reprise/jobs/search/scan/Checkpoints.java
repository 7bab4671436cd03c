package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.RunFolder;

/**
 * The finished tasks that are not yet in the tables. Each attempt at a task writes its arrivals and
 * its background under names of its own, and then the task's one receipt, which names them. So
 * whichever of several attempts comes last, the checkpoint is whole and nothing is doubled.
 */
record Checkpoints(Storage storage, Location folder) implements Serializable {
  private static final Pattern RECEIPT = Pattern.compile("([0-9a-f]{20})-(\\d+)of(\\d+)\\.json");

  static Checkpoints of(RunFolder run) {
    return new Checkpoints(run.storage(), run.checkpoints());
  }

  private Location file(ScanTask task, @Nullable String attempt, String ending) {
    return folder.child(
        task.job().key()
            + "-"
            + task.share()
            + "of"
            + task.shares()
            + (attempt == null ? "" : "-" + attempt)
            + ending);
  }

  Location arrivals(ScanTask task, @Nullable String attempt) {
    return file(task, attempt, ".parquet");
  }

  Location background(ScanTask task, @Nullable String attempt) {
    return file(task, attempt, ".background");
  }

  Location receipt(ScanTask task) {
    return file(task, null, ".json");
  }

  /** For each job's key, and each number of shares that it was split into, the shares done. */
  Map<String, Map<Integer, Set<Integer>>> finished() {
    Map<String, Map<Integer, Set<Integer>>> finished = new HashMap<>();
    for (StoredFile file : storage.entries(folder)) {
      Matcher name = RECEIPT.matcher(file.location().name());
      if (name.matches()) {
        finished
            .computeIfAbsent(name.group(1), key -> new TreeMap<>())
            .computeIfAbsent(Integer.valueOf(name.group(3)), shares -> new HashSet<>())
            .add(Integer.valueOf(name.group(2)));
      }
    }
    return finished;
  }

  boolean isWhole(ScanTask task) {
    try {
      Receipt receipt = storage.readJson(receipt(task), Receipt.class);
      Table<Arrival> table = Table.of(Arrival.class);
      return (receipt.arrivals() == 0 || table.isWhole(storage, arrivals(task, receipt.attempt())))
          && (receipt.chanceMatches() == 0
              || table.isWhole(storage, background(task, receipt.attempt())));
    } catch (UserException missingOrDamaged) {
      return false;
    }
  }

  /** HDFS and object stores delete a folder's files in bulk. On a mounted disk the executors do. */
  void discard(Cluster cluster) {
    if (folder.local().isPresent()) {
      cluster.delete(storage.entries(folder).stream().map(StoredFile::location).toList());
    }
    storage.delete(folder);
  }
}
