package org.reprise.catalog.event;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.SeisCompXml;
import org.reprise.catalog.input.XmlCursor;

/** The events of SeisComP XML. In a file that has none, each origin is one. */
final class SeisCompEvents {
  private static final String PART = "EventParameters";

  private final Map<String, XmlPart> picks = new HashMap<>();
  private final Map<String, XmlPart> origins = new LinkedHashMap<>();
  private final List<QuakeMlEvent> events = new ArrayList<>();

  private SeisCompEvents() {}

  static Optional<CatalogFormat> recognise(InputFile file, String head) {
    return SeisCompXml.holds(file, head, PART)
        ? Optional.of(
            new CatalogFormat(
                "SeisComP XML events",
                catalog ->
                    QuakeMlEvents.add(
                        file,
                        XmlCursor.read(file, xml -> new SeisCompEvents().read(xml, catalog)),
                        catalog)))
        : Optional.empty();
  }

  private List<QuakeMlEvent.Summary> read(XmlCursor xml, CatalogBuilder catalog) {
    xml.each(
        PART,
        () ->
            xml.children(
                name -> {
                  CatalogBuilder.checkEvents(Math.max(events.size(), origins.size()));
                  CatalogBuilder.checkPicks(picks.size());
                  if (name.equals("event")) {
                    events.add(new QuakeMlEvent(xml));
                  } else if (name.equals("origin") || name.equals("pick")) {
                    XmlPart part = new XmlPart(xml);
                    (name.equals("pick") ? picks : origins).put(part.id, part);
                  }
                }));
    if (events.isEmpty()) {
      origins.values().forEach(origin -> events.add(new QuakeMlEvent(origin)));
    }
    Set<String> idle = new HashSet<>(origins.keySet());
    events.forEach(event -> event.gather(origins, picks).forEach(origin -> idle.remove(origin.id)));
    idle.forEach(id -> catalog.count("origins left out for belonging to no event"));
    return events.stream().flatMap(event -> event.summary(catalog).stream()).toList();
  }
}
