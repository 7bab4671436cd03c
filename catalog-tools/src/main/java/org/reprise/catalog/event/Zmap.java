package org.reprise.catalog.event;

import java.time.Instant;
import java.time.Year;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.Times;

/**
 * ZMAP's columns: longitude, latitude, year, month, day, magnitude, depth, hour, minute, and
 * perhaps second and errors.
 */
final class Zmap {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d{1,3})?|(?i:nan)");

  private Zmap() {}

  static Optional<CatalogFormat> recognise(InputFile file, String head) {
    return head.lines().filter(Zmap::isData).limit(1).anyMatch(Zmap::fits)
        ? Optional.of(
            new CatalogFormat(
                "ZMAP",
                catalog ->
                    TextFiles.forEachLine(
                        file,
                        (line, number) -> {
                          if (isData(line)) {
                            read(line, number, catalog);
                          }
                        })))
        : Optional.empty();
  }

  private static boolean isData(String line) {
    String text = TextFiles.trim(line);
    return !text.isEmpty() && !TextFiles.isRemark(text) && !text.startsWith("%");
  }

  private static double[] values(String line) {
    return TextFiles.words(line).stream()
        .mapToDouble(word -> Objects.requireNonNullElse(Numbers.orNull(word), Double.NaN))
        .toArray();
  }

  /** Any value may be NaN. */
  private static boolean fits(String line) {
    List<String> words = TextFiles.words(line);
    if (words.size() < 9
        || words.size() > 13
        || !words.stream().allMatch(NUMBER.asMatchPredicate())) {
      return false;
    }
    try {
      double[] v = values(line);
      return !(v[2] < 1000
          || v[2] > 2300
          || isBeyond(v[3], 12)
          || isBeyond(v[4], 31)
          || isBeyond(v[7], 24)
          || isBeyond(v[8], 60));
    } catch (IllegalArgumentException noNumber) {
      return false;
    }
  }

  private static boolean isBeyond(double whole, int most) {
    return whole < 0 || whole > most || whole % 1 > 0;
  }

  private static void read(String line, long number, CatalogBuilder catalog) {
    if (!fits(line)) {
      throw new IllegalArgumentException(
          TextFiles.quote(line)
              + " is not an event; write longitude latitude year month day magnitude depth hour minute second");
    }
    double[] v = values(line);
    if (Double.isNaN(v[0] + v[1] + v[2])) {
      catalog.skipUnlocated();
      return;
    }
    Instant time = time(v, TextFiles.words(line).get(2).matches("\\d+\\.\\d{10,}"));
    catalog.add(
        catalog.nameFor(time),
        time,
        new GeoPoint(v[1], v[0]),
        Double.isNaN(v[6]) ? null : v[6],
        Double.isNaN(v[5]) ? null : v[5],
        number);
  }

  /**
   * The fraction of the year stands in where the calendar's columns are blank. With ten decimals it
   * also completes whole seconds.
   */
  private static Instant time(double[] v, boolean fineYear) {
    int year = (int) v[2];
    Instant byYear =
        Times.parse(year + "-01-01")
            .plusMillis(Math.round((v[2] - year) * Year.of(year).length() * 86_400_000L));
    if (!(v[3] > 0 && v[4] > 0) || Double.isNaN(v[7] + v[8])) {
      return byYear;
    }
    double seconds = v.length > 9 && !Double.isNaN(v[9]) ? v[9] : 0;
    Instant byDate =
        Times.after(
            Times.parse(year + "-" + (int) v[3] + "-" + (int) v[4]),
            3600 * v[7] + 60 * v[8] + seconds);
    return fineYear && seconds % 1 == 0 && byYear.truncatedTo(ChronoUnit.SECONDS).equals(byDate)
        ? byYear
        : byDate;
  }
}
