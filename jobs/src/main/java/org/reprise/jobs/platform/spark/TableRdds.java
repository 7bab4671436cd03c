package org.reprise.jobs.platform.spark;

import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableReader;

/** Table folders as RDDs. */
final class TableRdds {
  private TableRdds() {}

  static <T extends Record> JavaRDD<T> read(Cluster cluster, List<Location> parts, Class<T> type) {
    Storage storage = cluster.storage();

    return cluster
        .spread(parts)
        .flatMap(
            part -> {
              TableReader<T> reader = Table.of(type).reader(storage, part);
              TaskContext.get()
                  .addTaskCompletionListener((TaskCompletionListener) unused -> reader.close());
              return reader;
            });
  }
}
