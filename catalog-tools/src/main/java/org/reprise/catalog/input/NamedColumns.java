package org.reprise.catalog.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The user's names for the columns of tables. Each list shows by its names which kind of table it
 * is for.
 *
 * @param lists with commas: names from left to right, or pairs of a name, = and a heading
 */
public record NamedColumns(List<String> lists) {
  public static final NamedColumns NONE = new NamedColumns(List.of());

  /** What a table lists. */
  public enum Kind {
    EVENTS,
    PICKS,
    STATIONS
  }

  private static final Pattern TIME =
      Pattern.compile("(?!start|end|o(n|ff)date).*(time|date).*|year|yr|utc");
  private static final Pattern PHASE = Pattern.compile("i?pha(se.*)?");

  public NamedColumns {
    lists = List.copyOf(lists);
  }

  /** The file with the list for the first of these kinds that has one. */
  public InputFile on(InputFile file, Kind... kinds) {
    return Stream.of(kinds)
        .flatMap(
            kind ->
                lists.stream().map(NamedColumns::split).filter(names -> isFor(kind, names, file)))
        .findFirst()
        .map(file::withColumns)
        .orElse(file);
  }

  private static List<String> split(String list) {
    return Stream.of(list.split(",", -1)).map(String::strip).toList();
  }

  /** Pairs are for any table that has their headings. */
  private static boolean isFor(Kind kind, List<String> names, InputFile file) {
    if (Header.arePairs(names)) {
      return Header.renamed(TextFiles.headIfText(file), names).isPresent();
    }
    List<String> keys = names.stream().map(Column::key).toList();
    return kind
        == (keys.stream().noneMatch(TIME.asMatchPredicate())
            ? Kind.STATIONS
            : keys.stream().anyMatch(PHASE.asMatchPredicate()) ? Kind.PICKS : Kind.EVENTS);
  }
}
