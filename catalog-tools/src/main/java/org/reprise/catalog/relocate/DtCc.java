package org.reprise.catalog.relocate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.TextFiles;

/**
 * Reads hypoDD's dt.cc: a line {@code # ID1 ID2 OTC} for each pair, then lines of {@code STA DT
 * WGHT PHA}.
 */
public final class DtCc {
  private static final int MAX_DELAYS = 100_000_000;
  private static final double MAX_SECONDS = 3600;

  /** hypoDD's mark for an origin time correction that is not known. */
  private static final double NO_CORRECTION = -999;

  /** The delays, and how many were left out, by cause. */
  public record Contents(List<Delay> delays, Map<String, Long> skipped) {}

  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private final Contents contents = new Contents(new ArrayList<>(), new TreeMap<>());
  private List<String> pair = List.of();
  private double correction;

  private DtCc(List<CatalogEvent> events) {
    events.forEach(event -> numbers.put(event.id(), numbers.size()));
  }

  /** The delays' events are numbered as in the list. */
  public static Contents read(InputFile file, List<CatalogEvent> events) {
    DtCc reader = new DtCc(events);
    TextFiles.forEachLine(file, (line, number) -> reader.read(TextFiles.trim(line)));
    if (reader.pair.isEmpty()) {
      throw TextFiles.unknownFormat(
          file, TextFiles.head(file), "a list of delays", "hypoDD's dt.cc");
    }
    return reader.contents;
  }

  private void read(String line) {
    boolean heading = line.startsWith("#");
    List<String> words = TextFiles.words(heading ? line.substring(1) : line);
    if (heading && isPair(words)) {
      pair = words.subList(0, 2);
      correction = words.size() > 2 ? Numbers.parse(words.get(2)) : 0;
    } else if (heading && !words.isEmpty() && numbers.containsKey(words.get(0))) {
      throw new IllegalArgumentException(
          TextFiles.quote(line) + " is not a pair; write # ID1 ID2 OTC");
    } else if (!words.isEmpty() && !TextFiles.isRemark(line)) {
      if (pair.isEmpty() || words.size() != 4) {
        throw new IllegalArgumentException(
            TextFiles.quote(line)
                + " is not a delay; write STA DT WGHT PHA below a line # ID1 ID2 OTC");
      }
      add(words.get(0), Numbers.parse(words.get(1)), Numbers.parse(words.get(2)), words.get(3));
    }
  }

  /** A comment starts with # too. */
  private boolean isPair(List<String> words) {
    return (words.size() == 2 || words.size() == 3)
        && words.subList(0, 2).stream()
            .anyMatch(id -> numbers.containsKey(id) || id.matches("\\d+"));
  }

  private void add(String station, double seconds, double weight, String phase) {
    if (Math.abs(seconds) > MAX_SECONDS || Math.abs(weight) > 1e6) {
      throw new IllegalArgumentException(
          "a delay of "
              + seconds
              + " s with weight "
              + weight
              + " is impossible; give the difference of travel times, not of arrival times");
    }
    if (contents.delays.size() == MAX_DELAYS) {
      throw new IllegalArgumentException(
          "more than the limit of 100 million delays; split the file");
    }
    Integer first = numbers.get(pair.get(0));
    Integer second = numbers.get(pair.get(1));
    if (first == null || second == null || first.equals(second)) {
      contents.skipped.merge(
          "of events not in the catalogue, or of an event with itself", 1L, Long::sum);
    } else if (correction == NO_CORRECTION || Math.abs(weight) < 1e-6) {
      contents.skipped.merge(
          "of no weight, or with an origin time correction of -999", 1L, Long::sum);
    } else {
      // hypoDD multiplies an equation by its weight.
      contents.delays.add(
          new Delay(
              first,
              second,
              names.computeIfAbsent(station, s -> s),
              names.computeIfAbsent(phase, p -> p),
              seconds - correction,
              weight * weight));
    }
  }
}
