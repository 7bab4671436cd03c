package org.reprise.catalog.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.XmlCursor;

/**
 * One event of QuakeML or SeisComP XML, whose parts come in any order and refer to each other by
 * id.
 */
final class QuakeMlEvent {
  /** What is kept of an event until the whole file has shown which short ids are unique. */
  record Summary(
      String id,
      long line,
      @Nullable Instant time,
      @Nullable GeoPoint epicentre,
      @Nullable Double depthKm,
      @Nullable Double magnitude,
      List<Pick> picks) {
    void addTo(CatalogBuilder catalog, String name) {
      if (epicentre == null || time == null) {
        catalog.addUnplaced(name, time, magnitude);
      } else {
        catalog.add(name, time, epicentre, depthKm, magnitude, line);
      }
      picks.forEach(p -> catalog.add(p.of(name)));
    }
  }

  private final String id;
  private final long line;
  private final List<XmlPart> origins = new ArrayList<>();
  private final List<XmlPart> magnitudes = new ArrayList<>();
  private final List<XmlPart> picks = new ArrayList<>();
  private final Set<String> amplitudePickIds = new HashSet<>();
  private String preferredOrigin = "";
  private String preferredMagnitude = "";
  private boolean withdrawn;
  private final Set<String> originIds = new LinkedHashSet<>();
  private double depthsPerKm = 1000;

  QuakeMlEvent(XmlCursor xml) {
    id = xml.attribute("publicID");
    line = xml.line();
    if (id.isEmpty()) {
      throw new IllegalArgumentException("an event has no publicID; give it one");
    }
    xml.children(name -> read(xml, name));
  }

  /** For an origin that stands alone. */
  QuakeMlEvent(XmlPart origin) {
    id = origin.id;
    line = origin.line;
    preferredOrigin = origin.id;
  }

  /** Takes the parts that SeisComP keeps outside its events, and returns the origins among them. */
  List<XmlPart> gather(Map<String, XmlPart> allOrigins, Map<String, XmlPart> allPicks) {
    depthsPerKm = 1;
    Stream.concat(Stream.of(preferredOrigin), originIds.stream())
        .distinct()
        .map(allOrigins::get)
        .filter(Objects::nonNull)
        .forEach(origins::add);
    origins.forEach(origin -> magnitudes.addAll(origin.magnitudes));
    origins.stream()
        .flatMap(origin -> origin.phaseOfPick.keySet().stream())
        .distinct()
        .map(allPicks::get)
        .filter(Objects::nonNull)
        .forEach(picks::add);
    return origins;
  }

  private void read(XmlCursor xml, String name) {
    CatalogBuilder.checkPicks(origins.size() + magnitudes.size() + picks.size());
    switch (name) {
      case "preferredOriginID" -> preferredOrigin = xml.text();
      case "preferredMagnitudeID" -> preferredMagnitude = xml.text();
      case "type" -> withdrawn = xml.text().equals("not existing");
      case "originReference" -> originIds.add(xml.text());
      case "origin" -> origins.add(new XmlPart(xml));
      case "magnitude" -> magnitudes.add(new XmlPart(xml));
      case "pick" -> picks.add(new XmlPart(xml));
      case "amplitude" -> xml.each("pickID", () -> amplitudePickIds.add(xml.text()));
      default -> {}
    }
  }

  /** Empty for an event that its agency has withdrawn. */
  Optional<Summary> summary(CatalogBuilder catalog) {
    if (withdrawn) {
      catalog.count("events left out for being of type 'not existing'");
      return Optional.empty();
    }
    XmlPart origin = preferred(origins, preferredOrigin);
    XmlPart size = preferred(magnitudes, preferredMagnitude);
    if (origin == null || origin.time == null) {
      // Its picks still serve a catalogue in another file.
      return Optional.of(
          new Summary(
              id,
              line,
              null,
              null,
              null,
              size == null ? null : size.magnitude,
              onsets(Map.of(), Set.of(), catalog)));
    }
    return Optional.of(
        new Summary(
            id,
            line,
            origin.time,
            origin.epicentre(),
            origin.depth == null ? null : origin.depth / depthsPerKm,
            size == null ? null : size.magnitude,
            onsets(origin.phaseOfPick, origin.weightless, catalog)));
  }

  private static @Nullable XmlPart preferred(List<XmlPart> parts, String preferredId) {
    return parts.stream()
        .filter(part -> part.id.equals(preferredId))
        .findFirst()
        .or(() -> parts.stream().filter(part -> !part.rejected).findFirst())
        .orElse(null);
  }

  /**
   * The picks that the origin uses, under its names for them. A pick that it does not use is kept
   * too, unless it is there to carry an amplitude or the origin uses another of the same phase.
   */
  private List<Pick> onsets(
      Map<String, String> phaseOfPick, Set<String> weightless, CatalogBuilder catalog) {
    Set<List<String>> used = new HashSet<>();
    for (XmlPart pick : picks) {
      if (phaseOfPick.containsKey(pick.id) && !weightless.contains(pick.id)) {
        used.add(List.of(pick.network, pick.location, pick.station, pick.phaseHint));
        used.add(List.of(pick.network, pick.location, pick.station, phaseOfPick.get(pick.id)));
      }
    }
    List<Pick> onsets = new ArrayList<>();
    for (XmlPart pick : picks) {
      String phase = phaseOfPick.get(pick.id);
      if (pick.rejected || pick.time == null) {
        catalog.countPick("picks left out for being rejected or having no time");
      } else if (phase == null && !used.isEmpty() && amplitudePickIds.contains(pick.id)) {
        catalog.skipAmplitude();
      } else if (phase == null
          && used.contains(List.of(pick.network, pick.location, pick.station, pick.phaseHint))) {
        catalog.countPick("picks left out for another that the preferred origin uses");
      } else {
        String name = phase == null || phase.isEmpty() ? pick.phaseHint : phase;
        int doubt =
            (weightless.contains(pick.id) ? Pick.WEIGHTLESS : 0)
                + (phase == null && !phaseOfPick.isEmpty() ? Pick.UNASSOCIATED : 0)
                + (pick.automatic ? Pick.AUTOMATIC : 0);
        onsets.add(
            (pick.network.isEmpty()
                    ? Pick.at(id, pick.station, name, pick.time)
                    : new Pick(id, pick.station, name, pick.time))
                .with(pick.network, pick.location, doubt));
      }
    }
    return onsets;
  }
}
