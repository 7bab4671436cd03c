package org.reprise.catalog.event;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.Times;

/**
 * The arrival table of CSS3.0 and KB Core. The assoc table beside it says whose the arrivals are;
 * without one, their times do.
 */
final class CssArrivals {
  /** sta, time, arid, jdate, stassid, chanid, chan, iphase. */
  private static final Pattern START =
      Pattern.compile(
          "\\h*+\\S{1,8}\\h++-?\\d++\\.\\d*+\\h++\\d++\\h++(-1|\\d{7})(\\h++-?\\d++){2}\\h++\\S++\\h++\\S");

  private static final Pattern ASSOC = Pattern.compile("\\h*+\\d++\\h++\\d++\\h++\\S++\\h++\\S");
  private static final int TIMEDEF = 9;

  /** A first P or S takes no longer. */
  private static final Duration LONGEST_TRAVEL = Duration.ofMinutes(30);

  private CssArrivals() {}

  /** {@code events} are those that the picks are for. */
  static Optional<CatalogFormat> recognise(InputFile file, String head, CatalogBuilder events) {
    return begins(head, START)
        ? Optional.of(new CatalogFormat("CSS arrival", picks -> read(file, events, picks)))
        : Optional.empty();
  }

  static void read(InputFile file, CatalogBuilder events, CatalogBuilder picks) {
    Optional<InputFile> assoc =
        file.withExtension().apply("assoc").filter(own -> events.hasOrigins());
    Map<String, List<String>> links = new HashMap<>();
    assoc.ifPresent(
        own ->
            forEachRow(
                own,
                ASSOC,
                "arid orid sta phase",
                (words, line) -> {
                  CatalogBuilder.checkPicks(links.size());
                  if (events.eventOf(words.get(1)).isPresent()) {
                    links.put(words.get(0), words);
                  }
                }));
    NavigableMap<Instant, String> origins = events.byTime();
    forEachRow(
        file,
        START,
        "sta time arid jdate stassid chanid chan iphase",
        (words, line) -> {
          Pick pick =
              new Pick(
                  "",
                  words.get(0),
                  words.get(7).equals("-") ? "" : words.get(7),
                  time(words.get(1)));
          List<String> link = links.get(words.get(2));
          Map.Entry<Instant, String> before = origins.floorEntry(pick.time());
          if (link != null) {
            picks.add(
                new Pick(
                        events.eventOf(link.get(1)).orElseThrow(),
                        pick.station(),
                        link.get(3).equals("-") ? pick.phase() : link.get(3),
                        pick.time())
                    .with(
                        "",
                        "",
                        link.size() > TIMEDEF && link.get(TIMEDEF).equalsIgnoreCase("n")
                            ? Pick.WEIGHTLESS
                            : 0));
          } else if (origins.isEmpty() && assoc.isEmpty()) {
            picks.add(pick.of("arid" + words.get(2)));
          } else if (assoc.isEmpty()
              && before != null
              && pick.time().isBefore(before.getKey().plus(LONGEST_TRAVEL))) {
            picks.countPick(
                "arrivals given to the last origin before them, for want of an assoc table");
            picks.add(pick.of(before.getValue()));
          } else {
            picks.countPick("arrivals left out for belonging to no origin that is used");
          }
        });
  }

  static Instant time(String epochSeconds) {
    double seconds = Numbers.parse(epochSeconds);
    if (Math.abs(seconds) > 8e9) {
      throw new IllegalArgumentException(
          "time " + epochSeconds + " is no time; give seconds since 1970");
    }
    return Times.ofMicros(Math.round(1e6 * seconds));
  }

  static boolean begins(String head, Pattern start) {
    return head.lines()
        .filter(CssArrivals::isData)
        .limit(1)
        .anyMatch(line -> start.matcher(line).lookingAt());
  }

  private static boolean isData(String line) {
    return !TextFiles.trim(line).isEmpty() && !TextFiles.isRemark(line);
  }

  /** CSS3.0 and KB Core differ in their widths, so tables are read by words. */
  static void forEachRow(
      InputFile file, Pattern start, String names, ObjLongConsumer<List<String>> visitor) {
    TextFiles.forEachLine(
        file,
        (line, number) -> {
          if (isData(line)) {
            if (!start.matcher(line).lookingAt()) {
              throw new IllegalArgumentException(
                  TextFiles.quote(line) + " is no row of this table; it must start " + names);
            }
            visitor.accept(TextFiles.words(line), number);
          }
        });
  }
}
