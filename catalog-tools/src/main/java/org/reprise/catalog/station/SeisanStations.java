package org.reprise.catalog.station;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Fields;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Station0;
import org.reprise.catalog.input.TextFiles;

/** The stations of SEISAN's STATION0.HYP. Of two with one code, the first counts, as in SEISAN. */
final class SeisanStations implements StationFormat {
  @Override
  public String name() {
    return "SEISAN STATION0.HYP";
  }

  @Override
  public boolean recognises(InputFile file, String head) {
    return Station0.recognises(head);
  }

  @Override
  public List<ChannelEpoch> read(InputFile file) {
    List<ChannelEpoch> epochs = new ArrayList<>();
    Set<String> codes = new HashSet<>();
    Station0.forEach(
        file,
        (part, line) -> {
          if (part == Station0.Part.STATIONS && codes.add(line.text(2, 6))) {
            StationFormat.add(epochs, epoch(line));
          }
        });
    return List.copyOf(epochs);
  }

  /** A minus in the first column goes with the elevation. */
  private static ChannelEpoch epoch(Fields line) {
    if (!Station0.STATION.matcher(line.line()).matches()
        || line.fixed(9, 13, 3) > 60
        || line.fixed(18, 22, 3) > 60) {
      throw new IllegalArgumentException(
          TextFiles.quote(line.line())
              + " is not a station; write it like '  GCSZ4318.96S17019.60E 210'");
    }
    return new ChannelEpoch(
        new ChannelId("", line.text(2, 6), "", ""),
        ChannelEpoch.OPEN_START,
        ChannelEpoch.OPEN_END,
        new GeoPoint(
            (line.at(14) == 'S' ? -1 : 1) * (line.fixed(7, 8, 0) + line.fixed(9, 13, 3) / 60),
            (line.at(23) == 'W' ? -1 : 1) * (line.fixed(15, 17, 0) + line.fixed(18, 22, 3) / 60)),
        line.at(1) == '-' ? -Math.abs(line.fixed(24, 27, 0)) : line.fixed(24, 27, 0),
        null);
  }
}
