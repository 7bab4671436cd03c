package org.reprise.catalog.event;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Fields;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.Times;

/**
 * SEISAN's S-files, alone or joined, with phase lines in the old layout or in Nordic2. A line's
 * type is in column 80.
 */
final class Nordic {
  private static final Pattern ORIGIN =
      Pattern.compile(
          " [ \\d]{2}\\d\\d [ \\d]\\d[ \\d]\\d[ F][ \\d]{4} [ \\d.]{4}.[LRD ].{0,57}[1 ]?\\h*");
  private static final int TYPE = 80;
  private static final int HALF_DAY_SECONDS = 43_200;

  private final CatalogBuilder catalog;

  /** A file of origin lines alone has an event in each. */
  private final boolean compact;

  // Of the event that is being read.
  private @Nullable Fields origin;
  private @Nullable Fields precise;
  private String id = "";
  private long firstLine;
  private final List<Pick> picks = new ArrayList<>();

  private Nordic(CatalogBuilder catalog, boolean compact) {
    this.catalog = catalog;
    this.compact = compact;
  }

  static Optional<CatalogFormat> recognise(InputFile file, String head) {
    if (head.lines()
        .filter(line -> !line.isBlank())
        .limit(3)
        .noneMatch(
            line ->
                ORIGIN.matcher(line).matches()
                    && line.length() > 22
                    && (line.charAt(21) != ' ' || new Fields(line).at(TYPE) == '1'))) {
      return Optional.empty();
    }
    List<String> lines = head.stripTrailing().lines().toList();
    boolean compact =
        lines.stream().limit(Math.max(1, lines.size() - 1)).allMatch(ORIGIN.asMatchPredicate())
            && (lines.size() > 2 || ORIGIN.matcher(lines.get(lines.size() - 1)).matches());
    return Optional.of(
        new CatalogFormat(
            "Nordic",
            catalog -> {
              Nordic reader = new Nordic(catalog, compact);
              TextFiles.forEachLine(file, reader::read);
              try {
                reader.finish();
              } catch (IllegalArgumentException e) {
                throw TextFiles.badValue(file, reader.firstLine, e);
              }
            }));
  }

  private void read(String text, long number) {
    Fields line = new Fields(text);
    // A letter beyond ASCII that was padded as two bytes leaves its line short.
    char type = text.length() < TYPE && text.chars().anyMatch(c -> c > '~') ? '3' : line.at(TYPE);
    if (TextFiles.trim(text).isEmpty() || TextFiles.isRemark(text) || type == '0') {
      finish();
    } else if (type == '1' || (type == ' ' && (origin == null || compact))) {
      if (compact || !picks.isEmpty()) {
        finish();
      }
      if (origin == null) {
        if (!ORIGIN.matcher(text).matches()) {
          throw new IllegalArgumentException(
              TextFiles.quote(text) + " is not the origin line with which a Nordic event begins");
        }
        origin = line;
        firstLine = number;
      }
    } else if (type == 'H' && precise == null) {
      precise = line;
    } else if (type == 'I' && line.text(58, 60).equals("ID:")) {
      id = line.text(61, 74);
    } else if ((type == ' ' || type == '4') && origin != null) {
      phase(line, time(origin, 20));
    }
  }

  private static Instant time(Fields line, int lastOfSeconds) {
    int year = (int) line.fixed(2, 5, 0);
    return Times.parse(
            (year < 100 ? 1900 + year : year) + "-" + line.text(7, 8) + "-" + line.text(9, 10))
        .plus(clock(line, 12, line.fixed(17, lastOfSeconds, 0)));
  }

  private static Duration clock(Fields line, int hours, double seconds) {
    double whole =
        3600 * line.fixed(hours, hours + 1, 0) + 60 * line.fixed(hours + 2, hours + 3, 0) + seconds;
    if (whole < -60 || whole > 3 * 86_400) {
      throw new IllegalArgumentException(
          TextFiles.quote(line.line()) + " has no time of day; check its columns");
    }
    return Duration.ofNanos(Math.round(1e6 * whole) * 1000);
  }

  /** The old layout has its time where the new has the end of the phase's name. */
  private void phase(Fields line, Instant originTime) {
    boolean old = line.text(19, 22).matches("[ \\d]+") || line.text(23, 28).contains(".");
    if (line.text(old ? 19 : 27, old ? 28 : 37).isEmpty()) {
      catalog.countPick("picks left out for having no time");
      return;
    }
    Instant time =
        originTime
            .truncatedTo(ChronoUnit.DAYS)
            .plus(
                old
                    ? clock(line, 19, line.fixed(23, 29, 0))
                    : clock(line, 27, line.fixed(32, 37, 0)));
    // After midnight the hour is 24, or else 0.
    time =
        time.isBefore(originTime.minusSeconds(HALF_DAY_SECONDS))
            ? time.plus(Duration.ofDays(1))
            : time;
    // A long name pushes the weight to column 9.
    boolean longName =
        old && line.at(14) != ' ' && line.at(15) != ' ' && !Character.isDigit(line.at(15));
    char weight = line.at(!old ? 25 : longName || Character.isDigit(line.at(9)) ? 9 : 15);
    boolean automatic = !longName && line.at(old ? 16 : 26) == 'A';
    picks.add(
        new Pick(
                "",
                line.text(2, 6),
                old ? line.text(11, longName ? 18 : 14) : line.text(17, 24),
                time)
            .with(
                old ? "" : line.text(11, 12),
                old ? "" : line.text(13, 14),
                (weight == '4' || weight == '9' ? Pick.WEIGHTLESS : 0)
                    + (automatic ? Pick.AUTOMATIC : 0)));
  }

  private void finish() {
    if (origin != null) {
      Instant time =
          precise == null || precise.text(17, 22).isEmpty() ? time(origin, 20) : time(precise, 22);
      String name = id.isEmpty() ? catalog.nameFor(time) : catalog.unique(id);
      Double latitude = either(origin.number(24, 30), 24, 32);
      Double longitude = either(origin.number(31, 38), 34, 43);
      Fields first = origin;
      Double magnitude =
          Stream.of(56, 64, 72)
              .map(from -> first.number(from, from + 3))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
      if (latitude == null || longitude == null) {
        catalog.addUnplaced(name, null, magnitude);
      } else {
        catalog.add(
            name,
            time,
            new GeoPoint(latitude, longitude),
            either(origin.number(39, 43), 45, 52),
            magnitude,
            firstLine);
      }
      picks.forEach(pick -> catalog.add(pick.of(name)));
    }
    origin = null;
    precise = null;
    id = "";
    picks.clear();
  }

  private @Nullable Double either(@Nullable Double rough, int from, int to) {
    return precise == null || precise.text(from, to).isEmpty() ? rough : precise.number(from, to);
  }
}
