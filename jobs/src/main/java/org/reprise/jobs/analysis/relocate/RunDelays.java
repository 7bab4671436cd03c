package org.reprise.jobs.analysis.relocate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.Reference;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.relocate.Delay;
import org.reprise.catalog.relocate.Family;
import org.reprise.catalog.relocate.Pairing;
import org.reprise.catalog.relocate.Relocation;
import org.reprise.jobs.analysis.findings.RelocationTables;
import org.reprise.jobs.analysis.revisit.Revisits;
import org.reprise.jobs.analysis.revisit.Visit;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.search.associate.DetectionMatrix;
import org.reprise.jobs.search.associate.EventArrivals;
import org.reprise.jobs.search.associate.Geometry;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Event;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.template.Master;
import scala.Tuple2;

/**
 * The delays among a run's events.
 *
 * @param events the run's, and then the masters that it did not find
 * @param masterIds those of the events that are masters
 */
public record RunDelays(List<CatalogEvent> events, Set<String> masterIds, List<Measured> delays) {
  /** Other masters that find an event tie it to their own families from this far. */
  private static final double LINK_KM = 50;

  /** A delay with the correlation at which it was measured. */
  public record Measured(Delay delay, double cc, boolean toMaster) implements Serializable {}

  /** Everything of this job that Kryo carries. */
  public static List<Class<?>> kryoClasses() {
    return List.of(Snippet.class, Measured.class, Family.class, Relocation.Result.class);
  }

  /** Only delays between events need {@code leastCc}; those to masters passed the scan. */
  public static RunDelays measure(Cluster cluster, RunFolder run, int partners, double leastCc) {
    List<Event> found = run.read(run.events(), Event.class);
    List<CatalogEvent> events = new ArrayList<>(found.stream().map(Event::asCatalogEvent).toList());
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, Integer> masters = new HashMap<>();
    for (Event event : found) {
      numbers.put(event.eventId(), numbers.size());
    }
    Reference inRun = Reference.of(events, 1, LINK_KM);
    Set<String> used = found.stream().map(Event::masterId).collect(Collectors.toSet());
    for (Master master : run.read(run.masters(), Master.class)) {
      int own = inRun.find(master.originTime(), master.epicentre());
      if (own != Reference.NONE) {
        masters.put(
            master.masterId(), Objects.requireNonNull(numbers.get(inRun.events().get(own).id())));
      } else if (used.contains(master.masterId())) {
        masters.put(master.masterId(), events.size());
        events.add(master.event());
      }
    }
    List<Tuple2<String, Arrival>> arrivals = EventArrivals.of(cluster, run).collect();
    Geometry geometry = Geometry.of(run);
    List<Measured> delays = new ArrayList<>();
    for (Tuple2<String, Arrival> pair : arrivals) {
      Arrival a = pair._2();
      int event = Objects.requireNonNull(numbers.get(pair._1()));
      int master = Objects.requireNonNull(masters.get(a.masterId()));
      long micros =
          Times.micros(a.originTime())
              - Times.micros(events.get(event).time())
              - Times.micros(geometry.master(a.masterId()).originTime())
              + Times.micros(events.get(master).time());
      if (event != master) {
        delays.add(
            new Measured(
                new Delay(
                    event, master, a.station(), a.phase(), micros / 1e6, Delay.weightOf(a.cc())),
                a.cc(),
                true));
      }
    }
    if (partners > 0 && !found.isEmpty()) {
      Set<List<Integer>> pairs =
          Pairing.of(
              found.stream()
                  .map(e -> new Pairing.Repeat(e.masterId(), e.isMaster(), e.ccSum()))
                  .toList(),
              partners);
      DetectionMatrix matrix =
          DetectionMatrix.of(cluster, run, Reference.of(List.of(), 4, LINK_KM));
      matrix.links().stream()
          .sorted(Comparator.comparingDouble(link -> -link.ccSum()))
          .collect(
              Collectors.groupingBy(
                  DetectionMatrix.Link::target, TreeMap::new, Collectors.toList()))
          .forEach(
              (target, links) -> {
                int event =
                    Objects.requireNonNull(numbers.get(matrix.targets().events().get(target).id()));
                links.stream()
                    .map(link -> matrix.masters().get(link.master()).masterId())
                    .filter(id -> !id.equals(found.get(event).masterId()))
                    .map(masters::get)
                    .filter(other -> other != null && other < found.size())
                    .limit(partners)
                    .forEach(other -> Pairing.add(pairs, event, other));
              });
      delays.addAll(
          between(cluster, snippets(cluster, run, found, numbers, arrivals), pairs, leastCc));
    }
    delays.sort(
        Comparator.comparing(
            Measured::delay,
            Comparator.comparingInt(Delay::first)
                .thenComparingInt(Delay::second)
                .thenComparing(Delay::station)
                .thenComparing(Delay::phase)));
    Set<String> anchors =
        masters.entrySet().stream()
            .filter(e -> !geometry.promoted().containsKey(e.getKey()))
            .map(e -> events.get(e.getValue()).id())
            .collect(Collectors.toSet());
    return new RunDelays(events, anchors, delays);
  }

  /** By event, in the band that most of the station's arrivals of that phase are in. */
  private static JavaPairRDD<Integer, Iterable<Snippet>> snippets(
      Cluster cluster,
      RunFolder run,
      List<Event> events,
      Map<String, Integer> numbers,
      List<Tuple2<String, Arrival>> arrivals) {
    Map<List<String>, String> bands = new HashMap<>();
    arrivals.stream()
        .map(Tuple2::_2)
        .collect(
            Collectors.groupingBy(
                a -> List.of(a.station(), a.phase()),
                Collectors.groupingBy(Arrival::band, TreeMap::new, Collectors.counting())))
        .forEach(
            (path, counts) ->
                bands.put(
                    path,
                    Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey()));
    long[] originMicros = events.stream().mapToLong(e -> Times.micros(e.originTime())).toArray();
    List<Visit> visits =
        arrivals.stream()
            .map(
                pair ->
                    new Visit(
                        String.valueOf(numbers.get(pair._1())),
                        pair._2().masterId(),
                        pair._2().station(),
                        pair._2().phase(),
                        pair._2().originTime()))
            .toList();
    return new Revisits(
            cluster, run, events.stream().map(Event::masterId).collect(Collectors.toSet()))
        .look(
            visits,
            Snippet.REACH_SECONDS + 2,
            (visit, overlay) -> {
              int event = Integer.parseInt(visit.key());
              return overlay.stream()
                  .filter(
                      own ->
                          own.template()
                              .band()
                              .equals(bands.get(List.of(visit.station(), visit.phase()))))
                  .flatMap(
                      own ->
                          Snippet.cut(event, Times.ofMicros(originMicros[event]), visit, own)
                              .stream())
                  .toList();
            })
        .keyBy(Snippet::event)
        .groupByKey();
  }

  private static List<Measured> between(
      Cluster cluster,
      JavaPairRDD<Integer, Iterable<Snippet>> snippets,
      Set<List<Integer>> pairs,
      double leastCc) {
    return cluster
        .context()
        .parallelizePairs(
            pairs.stream().map(pair -> new Tuple2<>(pair.get(0), pair.get(1))).toList(),
            snippets.getNumPartitions())
        .join(snippets)
        .mapToPair(first -> new Tuple2<>(first._2()._1(), Iterators.toList(first._2()._2())))
        .join(snippets)
        .values()
        .flatMap(
            both -> {
              List<Measured> delays = new ArrayList<>();
              for (Snippet first : both._1()) {
                for (Snippet second : both._2()) {
                  if (!first.station().equals(second.station())
                      || !first.phase().equals(second.phase())) {
                    continue;
                  }
                  first
                      .against(second)
                      .filter(match -> match.cc() >= leastCc)
                      .ifPresent(
                          match ->
                              delays.add(
                                  new Measured(
                                      new Delay(
                                          first.event(),
                                          second.event(),
                                          first.station(),
                                          first.phase(),
                                          match.seconds(),
                                          Delay.weightOf(match.cc())),
                                      match.cc(),
                                      false)));
                }
              }
              return delays.iterator();
            })
        .collect();
  }

  public List<RelocationTables.DelayRow> rows() {
    return delays.stream()
        .map(
            m ->
                new RelocationTables.DelayRow(
                    events.get(m.delay.first()).id(),
                    events.get(m.delay.second()).id(),
                    m.delay.station(),
                    m.delay.phase(),
                    m.delay.seconds(),
                    m.cc,
                    m.toMaster))
        .toList();
  }
}
