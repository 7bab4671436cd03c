package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.Arrival;

/**
 * The finished tasks that are not yet in the tables. A task writes its arrivals, its background and
 * then its receipt, each whole or not at all, under a name that follows from what it scanned. A
 * retried or speculative copy therefore writes the same files again, and nothing is ever doubled.
 */
record Checkpoints(Storage storage, Location folder) implements Serializable {
  private static final Pattern RECEIPT = Pattern.compile("([0-9a-f]{20})-(\\d+)of(\\d+)\\.json");
  private static final Pattern OWN =
      Pattern.compile("[0-9a-f]{20}-\\d+of\\d+\\.(json|parquet|background)");

  private static String name(ScanTask task) {
    return task.job().key() + "-" + task.share() + "of" + task.shares();
  }

  Location arrivals(ScanTask task) {
    return folder.child(name(task) + ".parquet");
  }

  Location background(ScanTask task) {
    return folder.child(name(task) + ".background");
  }

  Location receipt(ScanTask task) {
    return folder.child(name(task) + ".json");
  }

  /** For each job's key, and each number of shares that it was split into, the shares done. */
  Map<String, Map<Integer, Set<Integer>>> finished() {
    Map<String, Map<Integer, Set<Integer>>> finished = new HashMap<>();
    for (StoredFile file : storage.exists(folder) ? storage.list(folder) : List.<StoredFile>of()) {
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
      return (receipt.arrivals() == 0 || table.isWhole(storage, arrivals(task)))
          && (receipt.chanceMatches() == 0 || table.isWhole(storage, background(task)));
    } catch (UserException missingOrDamaged) {
      return false;
    }
  }

  /** Receipts go first, so that none is left to vouch for arrivals that are gone. */
  void discard(List<ScanTask> tasks) {
    tasks.forEach(task -> storage.delete(receipt(task)));
    tasks.forEach(task -> storage.delete(arrivals(task)));
    tasks.forEach(task -> storage.delete(background(task)));
  }

  void discardAll() {
    storage.deleteIn(folder, RECEIPT.asMatchPredicate());
    storage.deleteIn(folder, OWN.asMatchPredicate());
  }
}
