package org.reprise.catalog.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** One row of a CSV file with a header. Columns go by lower-case name, in any order. */
public final class CsvRow {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setIgnoreSurroundingSpaces(true).setTrim(true).get();

  private final Map<String, Integer> columns;
  private final CSVRecord values;
  private final long line;

  private CsvRow(Map<String, Integer> columns, CSVRecord values, long line) {
    this.columns = columns;
    this.values = values;
    this.line = line;
  }

  /**
   * Visits every row that is not blank. An {@link IllegalArgumentException} from the visitor is
   * taken for a bad value, and reported with the file and line.
   */
  public static void forEach(InputFile file, List<String> required, Consumer<CsvRow> visitor) {
    try (CSVParser parser = FORMAT.parse(TextFiles.open(file))) {
      Map<String, Integer> columns = Map.of();
      int width = 0;
      for (CSVRecord values : parser) {
        if (values.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (columns.isEmpty()) {
          columns = header(file, values, required);
          width = values.size();
        } else {
          new CsvRow(columns, values, parser.getCurrentLineNumber()).visit(file, width, visitor);
        }
      }
      if (columns.isEmpty()) {
        throw new UserException(file.name() + " is empty. " + headerAdvice(required));
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException cause) {
        throw new UserException(
            file.name() + ": broken CSV, " + cause.getMessage() + ". Check its quotation marks.",
            e);
      }
      throw TextFiles.unreadable(file, new IOException(e.getMessage(), e));
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private static Map<String, Integer> header(
      InputFile file, CSVRecord names, List<String> required) {
    Map<String, Integer> columns = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      columns.putIfAbsent(names.get(i).toLowerCase(Locale.ROOT), i);
    }
    List<String> missing = required.stream().filter(name -> !columns.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw new UserException(
          file.name()
              + " has no column "
              + String.join(", ", missing)
              + ". "
              + headerAdvice(required));
    }
    return columns;
  }

  private static String headerAdvice(List<String> required) {
    return "Its first line must name the columns " + String.join(",", required) + ".";
  }

  private void visit(InputFile file, int width, Consumer<CsvRow> visitor) {
    try {
      // A decimal comma would otherwise shift every later value into the wrong column.
      if (values.size() > width && values.stream().skip(width).anyMatch(v -> !v.isEmpty())) {
        throw new IllegalArgumentException(
            values.size()
                + " values under "
                + width
                + " columns; quote any value that has a comma");
      }
      visitor.accept(this);
    } catch (IllegalArgumentException e) {
      throw new UserException(file.name() + ", line " + line + ": " + e.getMessage(), e);
    }
  }

  /** The line of the file on which the row ends, from 1. */
  public long line() {
    return line;
  }

  /** Whether the column is absent, empty, or holds a data frame's word for nothing. */
  public boolean isBlank(String column) {
    return switch (cell(column).toLowerCase(Locale.ROOT)) {
      case "", "nan", "na", "null", "none" -> true;
      default -> false;
    };
  }

  /** The value, which must not be empty. */
  public String text(String column) {
    String value = cell(column);
    if (value.isEmpty()) {
      throw new IllegalArgumentException(column + " is empty; fill it in or remove the row");
    }
    return value;
  }

  public double number(String column) {
    return parsed(column, Numbers::parse);
  }

  public Instant time(String column) {
    return parsed(column, Times::parse);
  }

  private <T> T parsed(String column, Function<String, T> parser) {
    String value = text(column);
    try {
      return parser.apply(value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(column + " " + e.getMessage(), e);
    }
  }

  private String cell(String column) {
    Integer index = columns.get(column);
    return index == null || index >= values.size() ? "" : values.get(index);
  }
}
