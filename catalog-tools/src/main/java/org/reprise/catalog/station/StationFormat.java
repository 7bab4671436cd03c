package org.reprise.catalog.station;

import java.util.List;
import java.util.Map;
import org.reprise.catalog.input.InputFile;

/** One format of station metadata. {@link StationFiles} lists them all. */
interface StationFormat {
  /** What messages call the format. */
  String name();

  /** Whether a file that starts with this text is in the format. */
  boolean recognises(String head);

  List<ChannelEpoch> read(InputFile file);

  /** The station codes of each array that the file names. */
  default Map<String, List<String>> arrays(InputFile file) {
    return Map.of();
  }
}
