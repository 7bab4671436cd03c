package org.reprise.catalog.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;

/** NonLinLoc's hypocentre files, of one event or joined, with their phases. */
final class NonLinLoc {
  private static final Pattern START = Pattern.compile("(?m)^\\h*+NLLOC\\h++\"");

  /** A label such as NZ_WEL_10. */
  private static final Pattern CODES =
      Pattern.compile("\\p{Alnum}{1,2}_\\p{Alnum}{3,5}(_[\\w-]*)?");

  private final CatalogBuilder catalog;

  // Of the event that is being read: its lines by their first words.
  private final Map<String, List<String>> lines = new HashMap<>();
  private final List<Pick> picks = new ArrayList<>();

  private NonLinLoc(CatalogBuilder catalog) {
    this.catalog = catalog;
  }

  static Optional<CatalogFormat> recognise(InputFile file, String head) {
    return !START.matcher(head).find()
        ? Optional.empty()
        : Optional.of(
            new CatalogFormat(
                "NonLinLoc hypocentres",
                catalog -> {
                  NonLinLoc reader = new NonLinLoc(catalog);
                  TextFiles.forEachLine(file, reader::read);
                  if (!reader.lines.isEmpty()) {
                    throw new UserException(
                        file.name() + " ends before END_NLLOC, so it is cut short. Copy it again.");
                  }
                }));
  }

  private void read(String text, long number) {
    List<String> words = TextFiles.words(text);
    if (words.isEmpty() || (lines.isEmpty() && !words.get(0).equals("NLLOC"))) {
      return;
    }
    if (words.get(0).equals("END_NLLOC")) {
      finish(number);
    } else if (lines.containsKey("PHASE")
        && !lines.containsKey("END_PHASE")
        && !words.get(0).equals("END_PHASE")) {
      picks.add(pick(words));
    } else if (lines.put(words.get(0), words) != null && words.get(0).equals("NLLOC")) {
      throw new IllegalArgumentException(
          "an event begins before the last one's END_NLLOC; remove the broken one");
    }
  }

  private static Pick pick(List<String> words) {
    int results = words.indexOf(">");
    if (words.size() < 9 || !words.get(7).matches("\\d{1,4}")) {
      throw new IllegalArgumentException(
          TextFiles.quote(String.join(" ", words))
              + " is not a phase; write ID Ins Cmp On Pha FM Date HrMn Sec");
    }
    int clock = Integer.parseInt(words.get(7));
    Instant time =
        Times.after(
            Times.parse(words.get(6)),
            3600 * Math.floorDiv(clock, 100) + 60 * (clock % 100) + Numbers.parse(words.get(8)));
    boolean weightless =
        results > 0
            && results + 3 < words.size()
            && Objects.equals(Numbers.orNull(words.get(results + 3)), 0.0);
    return Pick.at(
            "",
            CODES.matcher(words.get(0)).matches() ? words.get(0).replace('_', '.') : words.get(0),
            words.get(4).replace("?", ""),
            time)
        .with("", "", weightless ? Pick.WEIGHTLESS : 0);
  }

  private void finish(long number) {
    if (!lines.getOrDefault("NLLOC", List.of()).contains("\"LOCATED\"")) {
      catalog.count("events left out for being rejected or given up by NonLinLoc");
    } else if (lines.getOrDefault("TRANSFORM", List.of()).contains("NONE")) {
      catalog.count(
          "events left out for having x and y but no latitude and longitude (TRANSFORM NONE)");
    } else {
      Instant time =
          Times.after(
              Times.parse(
                  origin("OT", 1)
                      + "-"
                      + origin("OT", 2)
                      + "-"
                      + origin("OT", 3)
                      + " "
                      + origin("OT", 4)
                      + ":"
                      + origin("OT", 5)),
              Numbers.parse(origin("OT", 6)));
      String name =
          word("PUBLIC_ID", "PUBLIC_ID", 1)
              .filter(id -> !id.equals("None"))
              .map(catalog::unique)
              .orElseGet(() -> catalog.nameFor(time));
      Double magnitude =
          Stream.of("Mamp", "Mdur")
              .flatMap(kind -> word("QUALITY", kind, 1).stream())
              .map(Numbers::orNull)
              .filter(size -> size != null && !CatalogBuilder.isNoMagnitude(size))
              .findFirst()
              .orElse(null);
      catalog.add(
          name,
          time,
          new GeoPoint(Numbers.parse(origin("Lat", 1)), Numbers.parse(origin("Long", 1))),
          Numbers.orNull(origin("Depth", 1)),
          magnitude,
          number);
      picks.forEach(pick -> catalog.add(pick.of(name)));
    }
    lines.clear();
    picks.clear();
  }

  private String origin(String label, int after) {
    return word("GEOGRAPHIC", label, after)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the event that ends here has no GEOGRAPHIC line with " + label));
  }

  private Optional<String> word(String line, String label, int after) {
    return lines.getOrDefault(line, List.of()).stream()
        .dropWhile(word -> !word.equals(label))
        .skip(after)
        .findFirst();
  }
}
