package org.reprise.catalog.station;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;

/** The affiliation table of CSS3.0 and KB Core: a network or array, a station in it, and dates. */
final class CssAffiliation implements StationFormat {
  /** Two words and a date are little to go by, so the station must start in its own column. */
  private static final Pattern LINE =
      Pattern.compile("(?=.{8} \\w)\\w[\\w-]{0,7} ++[\\w-]{1,6} ++(- *+|-?\\d[\\w.:/ -]{5,70})");

  @Override
  public String name() {
    return "CSS affiliation";
  }

  @Override
  public boolean recognises(InputFile file, String head) {
    return StationFormat.mostLines(
        head,
        line ->
            LINE.matcher(line).matches() && line.chars().limit(11).anyMatch(Character::isLetter));
  }

  @Override
  public List<ChannelEpoch> read(InputFile file) {
    return List.of();
  }

  @Override
  public Map<String, List<String>> arrays(InputFile file) {
    Map<String, Set<String>> groups = new TreeMap<>();
    TextFiles.forEachLine(
        file,
        (line, number) -> {
          if (!StationFormat.isData(line)) {
            return;
          }
          List<String> words = TextFiles.words(line);
          if (words.size() < 2) {
            throw new IllegalArgumentException(
                TextFiles.quote(line) + " is not an affiliation; write the array, then a station");
          }
          if (number > MAX_EPOCHS) {
            throw new IllegalArgumentException("more than the limit of 2 million lines; split it");
          }
          groups.computeIfAbsent(words.get(0), name -> new LinkedHashSet<>()).add(words.get(1));
        });
    Map<String, List<String>> arrays = new TreeMap<>();
    groups.forEach((name, codes) -> arrays.put(name, List.copyOf(codes)));
    return arrays;
  }
}
