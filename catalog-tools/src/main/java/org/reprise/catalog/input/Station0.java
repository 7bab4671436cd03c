package org.reprise.catalog.input;

import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * The parts of SEISAN's STATION0.HYP, which blank lines divide: settings, stations, layers and a
 * control line.
 */
public final class Station0 {
  /** Code, latitude and longitude in degrees and minutes, and elevation. */
  public static final Pattern STATION =
      Pattern.compile("[ -].{5}[ \\d]{2}[ \\d.]{5}[NS][ \\d]{3}[ \\d.]{5}[EW].*");

  /** In the order of the file. */
  public enum Part {
    STATIONS,
    LAYERS,
    CONTROL,
    REST
  }

  private Part part = Part.STATIONS;
  private boolean begun;

  private Station0() {}

  /** Whether the first lines after the settings are mostly stations. */
  public static boolean recognises(String head) {
    List<String> lines =
        head.lines()
            .dropWhile(Station0::isPreamble)
            .takeWhile(line -> !line.isBlank())
            .limit(20)
            .toList();
    return 2 * lines.stream().filter(STATION.asMatchPredicate()).count() > lines.size();
  }

  private static boolean isPreamble(String line) {
    return line.isBlank()
        || line.strip().toUpperCase(Locale.ROOT).startsWith("RESET")
        || TextFiles.isRemark(line);
  }

  /** Visits each line of data. */
  public static void forEach(InputFile file, BiConsumer<Part, Fields> visitor) {
    Station0 state = new Station0();
    TextFiles.forEachLine(file, (line, number) -> state.read(line, visitor));
  }

  private void read(String line, BiConsumer<Part, Fields> visitor) {
    if (!isPreamble(line)) {
      visitor.accept(part, new Fields(line));
      begun = true;
    }
    if (begun && (line.isBlank() || part == Part.CONTROL)) {
      part = part == Part.STATIONS ? Part.LAYERS : part == Part.LAYERS ? Part.CONTROL : Part.REST;
      begun = false;
    }
  }
}
