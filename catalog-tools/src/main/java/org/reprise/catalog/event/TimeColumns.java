package org.reprise.catalog.event;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.reprise.catalog.input.Column;
import org.reprise.catalog.input.CsvRow;
import org.reprise.catalog.input.CsvTable;
import org.reprise.catalog.input.DateOrder;

/** A table's time: in one column, in a date and a time of day, or in six from year to second. */
final class TimeColumns {
  static final Column DATE = Column.of("date", "origindate eventdate dateyyyymmdd");
  private static final Column YEAR = Column.of("year", "yr yyyy");
  private static final Column MONTH = Column.of("month", "mo mon");
  private static final Column DAY = Column.of("day", "dy dd");
  private static final Column HOUR = Column.of("hour", "hr hh");
  private static final Column MINUTE = Column.of("minute", "min mi mn");
  private static final Column SECOND = Column.of("second", "seconds sec sc ss");
  private static final Pattern HAS_DATE = Pattern.compile("\\d{4}[-/]|\\d[-/]\\d\\d?[-/]\\d{4}");

  private final CsvTable table;
  private final Column time;
  private final Function<String, Instant> parser;

  TimeColumns(CsvTable table, Column time, DateOrder order) {
    this.table = table;
    this.time = time;
    this.parser = table.times(order, row -> List.of(text(row)));
  }

  static boolean areIn(CsvTable table, Column time) {
    return table.has(time) || table.has(DATE) || (hasDayParts(table) && hasClockParts(table));
  }

  private static boolean hasDayParts(CsvTable table) {
    return table.has(YEAR) && table.has(MONTH) && table.has(DAY);
  }

  private static boolean hasClockParts(CsvTable table) {
    return Stream.of(HOUR, MINUTE, SECOND).allMatch(table::has);
  }

  Instant read(CsvRow row) {
    if (table.has(time) && row.cell(time).isEmpty()) {
      throw new IllegalArgumentException("time is empty; fill it in or remove the row");
    }
    String text = text(row);
    Instant read;
    try {
      read = parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("time " + e.getMessage(), e);
    }
    // The time of day is then under a heading that we do not know, and midnight would be wrong.
    if (!table.has(time) && text.length() <= "yyyy-mm-dd".length()) {
      throw new IllegalArgumentException(
          "the date " + text + " has no time of day; head the column that holds it 'time'");
    }
    return read;
  }

  private String text(CsvRow row) {
    String clock = row.cell(time);
    if (!table.has(time) && hasClockParts(table)) {
      clock = row.cell(HOUR) + ":" + row.cell(MINUTE) + ":" + row.cell(SECOND);
    }
    String date = row.cell(DATE);
    if (!table.has(DATE) && hasDayParts(table)) {
      date = row.cell(YEAR) + "-" + row.cell(MONTH) + "-" + row.cell(DAY);
    }
    return date.isEmpty() || HAS_DATE.matcher(clock).find() ? clock : (date + " " + clock).strip();
  }
}
