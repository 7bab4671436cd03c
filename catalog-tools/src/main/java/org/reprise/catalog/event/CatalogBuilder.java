package org.reprise.catalog.event;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers what a reader finds, under the rules that hold for every catalogue format. */
final class CatalogBuilder {
  private final List<CatalogEvent> events = new ArrayList<>();
  private final List<Pick> picks = new ArrayList<>();
  private final Map<String, Long> lineOfId = new HashMap<>();
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  /**
   * Adds an event, unless it lies at exactly 0, 0, which is how catalogues say "not located".
   *
   * @throws IllegalArgumentException if its id is taken
   */
  void add(CatalogEvent event, long line) {
    if (event.epicentre().latitudeDeg() == 0 && event.epicentre().longitudeDeg() == 0) {
      skipUnlocated();
      return;
    }
    Long earlier = lineOfId.putIfAbsent(event.id(), line);
    if (earlier != null) {
      throw new IllegalArgumentException(
          "the id '" + event.id() + "' is also on line " + earlier + "; remove one or rename it");
    }
    events.add(event);
  }

  void add(Pick pick) {
    picks.add(pick);
  }

  List<Pick> picks() {
    return List.copyOf(picks);
  }

  void skipUnlocated() {
    count("events left out for having no location (blank, or exactly 0, 0)");
  }

  /** Counts one more row of a kind that the user should hear of. */
  void count(String kind) {
    counts.merge(kind, 1, Integer::sum);
  }

  Catalog build() {
    List<String> notes = new ArrayList<>();
    counts.forEach((kind, count) -> notes.add(kind + ": " + count));
    List<Pick> known = picks.stream().filter(p -> lineOfId.containsKey(p.eventId())).toList();
    if (known.size() < picks.size()) {
      notes.add("picks left out for naming an unknown event: " + (picks.size() - known.size()));
    }
    return new Catalog(events, known, notes);
  }
}
