package org.reprise.jobs.search.associate;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Association;
import org.reprise.jobs.search.run.Event;
import org.reprise.jobs.search.run.RunFolder;
import scala.Tuple2;

/** The join of a run's associations with its arrivals. */
public final class EventArrivals {
  private EventArrivals() {}

  /** By event id. */
  public static JavaPairRDD<String, Arrival> of(Cluster cluster, RunFolder run) {
    return cluster
        .read(run.associations(), Association.class)
        .mapToPair(a -> new Tuple2<>(a.arrivalId(), a.eventId()))
        .join(
            cluster
                .read(run.arrivals(), Arrival.class)
                .filter(a -> a.rejectedBy() == null)
                .keyBy(Arrival::arrivalId),
            AssociateJob.partitions(cluster, run.complete().totals().arrivals()))
        .mapToPair(joined -> joined._2());
  }

  /** For the arrivals of a few events, the event's id by the arrival's. */
  public static Map<String, String> eventOf(Cluster cluster, RunFolder run, List<Event> events) {
    Set<String> ids = events.stream().map(Event::eventId).collect(Collectors.toSet());
    return cluster
        .read(run.associations(), Association.class)
        .filter(a -> ids.contains(a.eventId()))
        .collect()
        .stream()
        .collect(Collectors.toMap(Association::arrivalId, Association::eventId));
  }
}
