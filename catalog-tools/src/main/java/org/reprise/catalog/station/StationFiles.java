package org.reprise.catalog.station;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.UserException;

/** Reads station metadata. The content tells the format, whatever the file is called. */
public final class StationFiles {
  private static final List<StationFormat> FORMATS = List.of(new StationXml());
  private static final int HEAD_CHARACTERS = 16_384;

  private StationFiles() {}

  /** Whether the file starts like station metadata. A damaged file may still fail to read. */
  public static boolean recognises(InputFile file) {
    return formatOf(file).isPresent();
  }

  public static List<ChannelEpoch> read(InputFile file) {
    return formatOf(file).orElseThrow(() -> unknownFormat(file)).read(file);
  }

  /** The file's format, by its content; empty when it is no station metadata. */
  public static Optional<String> formatName(InputFile file) {
    return formatOf(file).map(StationFormat::name);
  }

  /** The station codes of each array that the file names. Most formats name none. */
  public static Map<String, List<String>> arrays(InputFile file) {
    return formatOf(file).map(format -> format.arrays(file)).orElse(Map.of());
  }

  private static Optional<StationFormat> formatOf(InputFile file) {
    String head = TextFiles.head(file, HEAD_CHARACTERS);
    return FORMATS.stream().filter(format -> format.recognises(head)).findFirst();
  }

  private static UserException unknownFormat(InputFile file) {
    return new UserException(
        file.name()
            + " is not station metadata in a known format. Give "
            + FORMATS.stream().map(StationFormat::name).collect(joining(" or "))
            + ".");
  }
}
