package org.reprise.catalog.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The row of headings in a table, which may lie below a title.
 *
 * @param line from 1
 * @param separator a space stands for any run of blanks
 * @param keys each heading, as {@link Column#key} gives it
 * @param written each heading as the file has it
 */
record Header(int line, char separator, List<String> keys, List<String> written) {
  private static final int MAX_LINE = 100;

  /** The first of the lines that name the most of these columns, if that is two or more. */
  static Optional<Header> find(String head, List<Column> columns) {
    List<String> lines = head.lines().limit(MAX_LINE + 1).toList();
    Header best = null;
    long most = 1;
    for (char separator : ",;\t| ".toCharArray()) {
      for (int i = 0; i < Math.min(lines.size(), MAX_LINE); i++) {
        List<String> written = split(lines.get(i).replaceFirst("^\\s*[#%]+", ""), separator);
        Header header =
            new Header(i + 1, separator, written.stream().map(Column::key).toList(), written);
        long named = columns.stream().filter(column -> header.indexOf(column) >= 0).count();
        if (named > most && (separator != ' ' || header.hasRowBelow(lines))) {
          best = header;
          most = named;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Tells headings that are separated by spaces from a sentence that has the same words. */
  private boolean hasRowBelow(List<String> lines) {
    return lines.stream()
        .skip(line)
        .filter(row -> !row.isBlank())
        .limit(1)
        .anyMatch(
            row ->
                split(row, ' ').size() >= keys.size() && row.chars().anyMatch(Character::isDigit));
  }

  /** Splits at every separator, quoted or not, and drops the quotes around a value. */
  static List<String> split(String line, char separator) {
    if (separator == ' ') {
      return TextFiles.words(line);
    }
    List<String> cells = new ArrayList<>();
    for (int from = 0; from <= line.length(); ) {
      int next = line.indexOf(separator, from);
      int to = next < 0 ? line.length() : next;
      String cell = line.substring(from, to).strip();
      boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
      cells.add(quoted ? cell.substring(1, cell.length() - 1) : cell);
      from = to + 1;
    }
    return cells;
  }

  /** Negative when the table has no such column. Of local time and UTC it gives UTC. */
  int indexOf(Column column) {
    return column.headings().stream()
        .flatMap(
            heading ->
                IntStream.range(0, keys.size()).filter(i -> keys.get(i).equals(heading)).boxed())
        .min(Comparator.comparing(index -> !Column.saysUtc(written.get(index))))
        .orElse(-1);
  }

  /** Whether a row is these headings again, as where files were joined. */
  boolean isRepeatedBy(List<String> cells) {
    if (cells.size() != keys.size()) {
      return false;
    }
    // Every row is asked, and making keys is slow; a figure under a word settles nearly all.
    for (int i = 0; i < cells.size(); i++) {
      if (startsWithDigit(cells.get(i)) && !startsWithDigit(keys.get(i))) {
        return false;
      }
    }
    for (int i = 0; i < cells.size(); i++) {
      if (!Column.key(cells.get(i)).equals(keys.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean startsWithDigit(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(0));
  }
}
