package org.reprise.catalog.event;

import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.TextFiles;

/**
 * The origin table of CSS3.0 and KB Core, with the event, assoc and arrival tables that lie beside
 * it.
 */
final class CssOrigins {
  /** lat, lon, depth, time, orid, evid, jdate. */
  private static final Pattern START =
      Pattern.compile("(\\h*+-?\\d++\\.\\d*+\\h){4}\\h*+\\d++\\h++-?\\d++\\h++(-1|\\d{7})\\h");

  /** The words of mb, ms and ml. */
  private static final List<Integer> MAGNITUDES = List.of(15, 19, 17);

  private record Row(String orid, List<String> words, long line) {}

  private CssOrigins() {}

  static Optional<CatalogFormat> recognise(InputFile file, String head) {
    return CssArrivals.begins(head, START)
        ? Optional.of(new CatalogFormat("CSS origin", catalog -> read(file, catalog)))
        : Optional.empty();
  }

  /** An event has its preferred origin, or else its last. */
  private static void read(InputFile file, CatalogBuilder catalog) {
    Set<String> preferred = new HashSet<>();
    // The name between evid and prefor may hold blanks, but no bare number follows prefor before
    // the author.
    file.withExtension()
        .apply("event")
        .ifPresent(
            events ->
                CssArrivals.forEachRow(
                    events,
                    Pattern.compile("\\h*+\\d++\\h.*\\h-?\\d++\\h"),
                    "evid evname prefor",
                    (words, line) ->
                        words.stream()
                            .skip(2)
                            .filter(word -> word.matches("\\d+"))
                            .forEach(orid -> preferred.add(words.get(0) + " " + orid))));
    Map<String, Row> events = new LinkedHashMap<>();
    CssArrivals.forEachRow(
        file,
        START,
        "lat lon depth time orid evid jdate",
        (words, line) -> {
          CatalogBuilder.checkEvents(events.size());
          String id = words.get(5).matches("-.*|0") ? "orid" + words.get(4) : words.get(5);
          events.merge(
              id,
              new Row(words.get(4), words, line),
              (before, next) -> {
                catalog.count("origins left out for another of the same event");
                return preferred.contains(id + " " + before.orid) ? before : next;
              });
        });
    events.forEach(
        (id, row) -> {
          try {
            add(id, row, catalog);
          } catch (IllegalArgumentException e) {
            throw TextFiles.badValue(file, row.line, e);
          }
          catalog.origin(row.orid, id);
        });
    file.withExtension()
        .apply("arrival")
        .ifPresent(arrivals -> CssArrivals.read(arrivals, catalog, catalog));
  }

  private static void add(String id, Row row, CatalogBuilder catalog) {
    List<String> words = row.words;
    Double magnitude =
        MAGNITUDES.stream()
            .filter(at -> at < words.size())
            .map(at -> Numbers.parse(words.get(at)))
            .filter(size -> !CatalogBuilder.isNoMagnitude(size))
            .findFirst()
            .orElse(null);
    Instant time = CssArrivals.time(words.get(3));
    if (Numbers.isPlaceholder(Numbers.parse(words.get(0)))) {
      catalog.addUnplaced(id, time, magnitude);
    } else {
      catalog.add(
          id,
          time,
          new GeoPoint(Numbers.parse(words.get(0)), Numbers.parse(words.get(1))),
          Numbers.parse(words.get(2)),
          magnitude,
          row.line);
    }
  }
}
