package org.reprise.jobs.platform.spark;

import java.time.Instant;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Location;

/**
 * A tiny job that touches what real ones do. The launcher notes the library classes that it loads,
 * and archives them for the JVM to map at start-up instead of parsing and verifying them each time.
 */
final class Rehearsal {
  private record Row(String name, Instant time, double value, float[] samples) {}

  private Rehearsal() {}

  /** Takes a scratch folder. */
  public static void main(String[] arguments) {
    Location scratch = Location.of(arguments[0]);
    try (Cluster cluster =
        Cluster.start(
            "local[2]", "rehearsal", List.of(Row.class, Settings.class), Console.system())) {
      Logs.toFile(scratch.child("log").local().orElseThrow());
      Broadcast<Settings> settings = cluster.context().broadcast(Settings.defaults());
      JavaRDD<Row> rows =
          cluster
              .context()
              .parallelize(List.of("a", "b"), 2)
              .map(
                  name ->
                      new Row(name, Instant.EPOCH, settings.value().detect().minCc(), new float[1]))
              .groupBy(Row::name)
              .flatMap(group -> group._2().iterator())
              .cache()
              .sortBy(Row::name, true, 2);
      cluster.withProgress("Rehearsing", 1, unused -> cluster.write(rows, scratch, Row.class));
      cluster
          .storage()
          .writeJson(scratch.child("rows.json"), cluster.read(scratch, Row.class).collect());
    }
  }
}
