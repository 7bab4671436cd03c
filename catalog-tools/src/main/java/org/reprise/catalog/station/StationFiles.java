package org.reprise.catalog.station;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;

/** Reads station metadata. The content tells the format, whatever the file is called. */
public final class StationFiles {
  private static final List<StationFormat> FORMATS =
      List.of(
          new StationXml(),
          new SeisCompInventory(),
          new DatalessSeed(),
          new SeisanStations(),
          new CssSite(),
          new CssSitechan(),
          new StationTable("FDSN station text", separator -> separator == '|'),
          new StationTable("station CSV", separator -> separator != '|'),
          new HypoDdStations(),
          new CssAffiliation());

  private StationFiles() {}

  /** Whether the file starts like station metadata. A damaged file may still fail to read. */
  public static boolean recognises(InputFile file) {
    return formatName(file).isPresent();
  }

  /** The file's format, by its content; empty when it is no station metadata. */
  public static Optional<String> formatName(InputFile file) {
    return formatOf(file, TextFiles.headIfText(file)).map(StationFormat::name);
  }

  /** The epochs. Where a format has no network code it is empty, and stands for any network. */
  public static List<ChannelEpoch> read(InputFile file) {
    String head = TextFiles.head(file);
    Optional<StationFormat> format = formatOf(file, head);
    if (format.isEmpty()) {
      StationTable.explainMissingColumns(file, head);
      throw TextFiles.unknownFormat(
          file,
          head,
          "station metadata",
          "StationXML, SeisComP XML, dataless SEED, STATION0.HYP, FDSN station text, a CSS site table, hypoDD's station.dat,"
              + " or CSV with the columns station,latitude,longitude. --columns names the columns of any other table");
    }
    return format.get().read(file);
  }

  /**
   * The station codes of each array that the file names. Most formats name none. A CSS affiliation
   * lists networks just as it does arrays, so its groups may be of any size and any width.
   */
  public static Map<String, List<String>> arrays(InputFile file) {
    return formatOf(file, TextFiles.headIfText(file))
        .map(format -> format.arrays(file))
        .orElse(Map.of());
  }

  /** What the user should hear of how the file is read. */
  public static List<String> notes(InputFile file) {
    return formatOf(file, TextFiles.headIfText(file)).stream()
        .flatMap(format -> format.notes(file).stream())
        .map(note -> file.name() + ": " + note)
        .toList();
  }

  /** The orientations in a file that gives no positions. */
  public static List<Mounting> mountings(InputFile file) {
    return formatOf(file, TextFiles.headIfText(file))
        .map(format -> format.mountings(file))
        .orElse(List.of());
  }

  /** Throws if the file is a table of stations but for a column, and names that. */
  public static void explainMissingColumns(InputFile file) {
    StationTable.explainMissingColumns(file, TextFiles.headIfText(file));
  }

  private static Optional<StationFormat> formatOf(InputFile file, String head) {
    return FORMATS.stream().filter(format -> format.recognises(file, head)).findFirst();
  }
}
