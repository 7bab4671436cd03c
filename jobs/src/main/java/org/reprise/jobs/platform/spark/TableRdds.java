package org.reprise.jobs.platform.spark;

import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableReader;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** Table folders to RDDs and back. */
final class TableRdds {
  private TableRdds() {}

  static <T extends Record> JavaRDD<T> read(Cluster cluster, Location folder, Class<T> type) {
    Storage storage = cluster.storage();
    List<Location> parts = Table.parts(storage, folder);
    return cluster
        .context()
        .parallelize(parts, cluster.tasksFor(parts.size()))
        .flatMap(
            part -> {
              TableReader<T> reader = Table.of(type).reader(storage, part);
              TaskContext.get()
                  .addTaskCompletionListener((TaskCompletionListener) unused -> reader.close());
              return reader;
            });
  }

  static <T extends Record> long write(
      JavaRDD<T> rows, Storage storage, Location folder, Class<T> type) {
    // The earlier table stays whole until every task has succeeded, and may even be the input.
    Location staging = Storage.temporaryFor(folder.child(Table.partName(0)));
    storage.makeFolder(staging);
    try {
      List<Tuple2<String, Long>> written =
          rows.mapPartitionsWithIndex(
                  (index, part) ->
                      writePart(storage, staging.child(Table.partName(index)), type, part),
                  false)
              .collect();
      Set<String> names = new TreeSet<>(written.stream().map(Tuple2::_1).toList());
      if (names.isEmpty()) {
        Table.of(type)
            .write(storage, staging.child(Table.partName(0)), Collections.emptyIterator());
        names.add(Table.partName(0));
      }
      names.forEach(name -> storage.replace(staging.child(name), folder.child(name)));
      Table.keepOnly(storage, folder, names);
      return written.stream().mapToLong(Tuple2::_2).sum();
    } finally {
      discard(storage, staging);
    }
  }

  /** After a failure other tasks may still be writing here, and the first error matters more. */
  private static void discard(Storage storage, Location staging) {
    try {
      storage.delete(staging);
    } catch (UncheckedIOException e) {
      LoggerFactory.getLogger(TableRdds.class).warn("Left {} behind", staging, e);
    }
  }

  private static <T extends Record> Iterator<Tuple2<String, Long>> writePart(
      Storage storage, Location file, Class<T> type, Iterator<T> rows) {
    if (!rows.hasNext()) {
      return Collections.emptyIterator();
    }
    return List.of(new Tuple2<>(file.name(), Table.of(type).write(storage, file, rows))).iterator();
  }
}
