package org.reprise.catalog.event;

import java.io.Serializable;
import java.util.List;

/**
 * Events and their picks, in the order of their files.
 *
 * @param notes for the user: a line for each kind of row left out or filled in, with its count
 */
public record Catalog(List<CatalogEvent> events, List<Pick> picks, List<String> notes)
    implements Serializable {
  public Catalog {
    events = List.copyOf(events);
    picks = List.copyOf(picks);
    notes = List.copyOf(notes);
  }
}
