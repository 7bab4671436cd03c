package org.reprise.catalog.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.XmlCursor;

/** One event element of QuakeML, whose parts come in any order and refer to each other by id. */
final class QuakeMlEvent {
  /** What is kept of an event until the whole file has shown which short ids are unique. */
  record Summary(
      String id,
      long line,
      Instant time,
      @Nullable GeoPoint epicentre,
      @Nullable Double depthKm,
      @Nullable Double magnitude,
      List<Pick> picks) {
    void addTo(CatalogBuilder catalog, String name) {
      if (epicentre == null) {
        catalog.skipUnlocated();
      } else {
        catalog.add(name, time, epicentre, depthKm, magnitude, line);
      }
      picks.forEach(p -> catalog.add(p.of(name)));
    }
  }

  /** An origin, a magnitude or a pick; each fills the fields that it has. */
  private static final class Part {
    private final String id;
    private final Map<String, String> phaseOfPick = new HashMap<>();
    private @Nullable Instant time;
    private @Nullable Double latitudeDeg;
    private @Nullable Double longitudeDeg;
    private @Nullable Double depthM;
    private @Nullable Double magnitude;
    private final Set<String> weightless = new HashSet<>();
    private String station = "";
    private String network = "";
    private String location = "";
    private boolean automatic;
    private String phaseHint = "";
    private boolean rejected;

    Part(XmlCursor xml) {
      id = xml.attribute("publicID");
      xml.children(name -> read(xml, name));
    }

    private void read(XmlCursor xml, String name) {
      switch (name) {
        case "time" -> time = value(xml, Times::parse);
        case "latitude" -> latitudeDeg = value(xml, Numbers::parse);
        case "longitude" -> longitudeDeg = value(xml, Numbers::parse);
        case "depth" -> depthM = value(xml, Numbers::parse);
        case "mag" -> magnitude = value(xml, Numbers::parse);
        case "waveformID" -> {
          station = xml.attribute("stationCode");
          network = xml.attribute("networkCode");
          location = xml.attribute("locationCode");
        }
        case "evaluationMode" -> automatic = xml.text().equals("automatic");
        case "phaseHint" -> phaseHint = xml.text();
        case "evaluationStatus" -> rejected = xml.text().equals("rejected");
        case "arrival" -> {
          Map<String, String> arrival = texts(xml, Set.of("pickID", "phase", "timeWeight"));
          if (arrival.getOrDefault("timeWeight", "").matches("0+\\.?0*")) {
            weightless.add(arrival.getOrDefault("pickID", ""));
          }
          phaseOfPick.put(arrival.getOrDefault("pickID", ""), arrival.getOrDefault("phase", ""));
        }
        default -> {}
      }
    }

    @Nullable GeoPoint epicentre() {
      return latitudeDeg == null || longitudeDeg == null
          ? null
          : new GeoPoint(latitudeDeg, longitudeDeg);
    }
  }

  private final String id;
  private final long line;
  private final List<Part> origins = new ArrayList<>();
  private final List<Part> magnitudes = new ArrayList<>();
  private final List<Part> picks = new ArrayList<>();
  private final Set<String> amplitudePickIds = new HashSet<>();
  private String preferredOrigin = "";
  private String preferredMagnitude = "";
  private boolean withdrawn;

  QuakeMlEvent(XmlCursor xml) {
    id = xml.attribute("publicID");
    line = xml.line();
    if (id.isEmpty()) {
      throw new IllegalArgumentException("an event has no publicID; give it one");
    }
    xml.children(name -> read(xml, name));
  }

  private void read(XmlCursor xml, String name) {
    CatalogBuilder.checkPicks(origins.size() + magnitudes.size() + picks.size());
    switch (name) {
      case "preferredOriginID" -> preferredOrigin = xml.text();
      case "preferredMagnitudeID" -> preferredMagnitude = xml.text();
      case "type" -> withdrawn = xml.text().equals("not existing");
      case "origin" -> origins.add(new Part(xml));
      case "magnitude" -> magnitudes.add(new Part(xml));
      case "pick" -> picks.add(new Part(xml));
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
    Part origin = preferred(origins, preferredOrigin);
    Part size = preferred(magnitudes, preferredMagnitude);
    if (origin == null || origin.time == null) {
      // Its picks still serve a catalogue in another file.
      return Optional.of(
          new Summary(
              id, line, Instant.EPOCH, null, null, null, onsets(Map.of(), Set.of(), catalog)));
    }
    return Optional.of(
        new Summary(
            id,
            line,
            origin.time,
            origin.epicentre(),
            origin.depthM == null ? null : origin.depthM / 1000,
            size == null ? null : size.magnitude,
            onsets(origin.phaseOfPick, origin.weightless, catalog)));
  }

  private static @Nullable Part preferred(List<Part> parts, String preferredId) {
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
    for (Part pick : picks) {
      if (phaseOfPick.containsKey(pick.id) && !weightless.contains(pick.id)) {
        used.add(List.of(pick.network, pick.location, pick.station, pick.phaseHint));
        used.add(List.of(pick.network, pick.location, pick.station, phaseOfPick.get(pick.id)));
      }
    }
    List<Pick> onsets = new ArrayList<>();
    for (Part pick : picks) {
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

  private static <T> @Nullable T value(XmlCursor xml, Function<String, T> parser) {
    String text = texts(xml, Set.of("value")).getOrDefault("value", "");
    return text.isEmpty() || text.equalsIgnoreCase("NaN") ? null : parser.apply(text);
  }

  private static Map<String, String> texts(XmlCursor xml, Set<String> wanted) {
    Map<String, String> texts = new HashMap<>();
    xml.children(
        name -> {
          if (wanted.contains(name)) {
            texts.put(name, xml.text());
          }
        });
    return texts;
  }
}
