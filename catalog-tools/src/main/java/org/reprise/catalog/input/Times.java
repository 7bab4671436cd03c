package org.reprise.catalog.input;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** UTC times as text and as counts since 1970. Like {@link Instant}, it counts no leap seconds. */
public final class Times {
  private static final Pattern ISO =
      Pattern.compile(
          "(?<year>\\d{4})-(?<month>\\d\\d?)-(?<day>\\d\\d?)"
              + "(?:(?:T| +)(?<hour>\\d\\d?):(?<minute>\\d\\d?)"
              + "(?::(?<second>\\d\\d?)(?:[.,](?<fraction>\\d*))?)?)?"
              + " *(?:Z|UTC|(?<zone>[+-]\\d\\d(?::?\\d\\d)?))?",
          Pattern.CASE_INSENSITIVE);
  private static final DateTimeFormatter MILLISECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private Times() {}

  /**
   * Reads ISO 8601, as UTC unless it names a zone. A date alone is its midnight, a space may stand
   * for the T, and second 60 is the first of the next minute.
   *
   * @throws IllegalArgumentException with a message fit to show a user
   */
  public static Instant parse(String text) {
    Matcher parts = ISO.matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a time; write it like 2017-09-03T03:30:01.5Z or 2017-09-03");
    }
    try {
      int second = field(parts, "second");
      int carried = second == 60 ? 1 : 0;
      String fraction = parts.group("fraction");
      String zone = parts.group("zone");
      return LocalDateTime.of(
              field(parts, "year"),
              field(parts, "month"),
              field(parts, "day"),
              field(parts, "hour"),
              field(parts, "minute"),
              second - carried,
              fraction == null ? 0 : Integer.parseInt((fraction + "000000000").substring(0, 9)))
          .plusSeconds(carried)
          .toInstant(zone == null ? ZoneOffset.UTC : ZoneOffset.of(zone));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("'" + text + "' is not a time: " + e.getMessage(), e);
    }
  }

  private static int field(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  /** Microseconds since 1970, rounded down. */
  public static long micros(Instant time) {
    return Math.addExact(
        Math.multiplyExact(time.getEpochSecond(), 1_000_000L), time.getNano() / 1000);
  }

  public static Instant ofMicros(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  /**
   * Nanoseconds since 1970.
   *
   * @throws ArithmeticException outside the years 1678 to 2261
   */
  public static long nanos(Instant time) {
    return Math.addExact(Math.multiplyExact(time.getEpochSecond(), 1_000_000_000L), time.getNano());
  }

  public static Instant ofNanos(long nanos) {
    return Instant.EPOCH.plusNanos(nanos);
  }

  /** ISO 8601 to the nearest millisecond, such as {@code 2017-09-03T03:30:01.500Z}. */
  public static String format(Instant time) {
    return MILLISECONDS.format(time.plusNanos(500_000));
  }
}
