package org.reprise.jobs.analysis.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.storage.Json;
import org.reprise.jobs.search.run.Event;

/** The data of the event table, as scripts: a page on disk may load those, but not JSON. */
final class EventList {
  private static final int EVENTS_PER_FILE = 50_000;

  /** By column, as report.js takes them. Times are milliseconds. */
  private record Chunk(
      List<String> id,
      List<Long> time,
      List<String> master,
      List<@Nullable Double> magnitude,
      List<Integer> stations,
      List<Double> ccSum,
      List<String> kind,
      List<@Nullable Double> falsePerYear) {
    static Chunk empty() {
      return new Chunk(
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>(),
          new ArrayList<>());
    }
  }

  private final Site site;
  private final List<String> scripts = new ArrayList<>();
  private Chunk chunk = Chunk.empty();

  EventList(Site site) {
    this.site = site;
  }

  void add(Event event, Novelty novelty) {
    Double magnitude = event.magnitude();
    chunk.id.add(event.eventId());
    chunk.time.add(event.originTime().plusNanos(500_000).toEpochMilli());
    chunk.master.add(event.masterId());
    chunk.magnitude.add(magnitude == null ? null : hundredths(magnitude));
    chunk.stations.add(event.nStations());
    chunk.ccSum.add(hundredths(event.ccSum()));
    chunk.kind.add(novelty.word());
    Double rate = event.falsePerYear();
    chunk.falsePerYear.add(
        rate == null ? null : BigDecimal.valueOf(rate).round(new MathContext(2)).doubleValue());
    if (chunk.id.size() == EVENTS_PER_FILE) {
      flush();
    }
  }

  private static double hundredths(double value) {
    return Math.rint(100 * value) / 100;
  }

  private void flush() {
    call("addEvents", chunk);
    chunk = Chunk.empty();
  }

  /** The scripts in the order to load them, given the events that have pages. */
  List<String> finish(Set<String> withPages) {
    flush();
    call("addPages", withPages);
    return scripts;
  }

  /** A browser parses JSON in a string faster than the same as a literal. */
  private void call(String function, Object argument) {
    String name = "table-" + scripts.size() + ".js";
    site.file(
        name,
        (function + "(JSON.parse(" + Json.compact(Json.compact(argument)) + "));\n")
            .getBytes(StandardCharsets.UTF_8));
    scripts.add(name);
  }
}
