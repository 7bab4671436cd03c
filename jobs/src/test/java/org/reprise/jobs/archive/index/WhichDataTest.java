package org.reprise.jobs.archive.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.input.NamedColumns;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Sensors;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

class WhichDataTest {
  @Test
  void oneCodeIsTwoStationsOnlyWhereTheyLieApart(@TempDir Path folder) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("s"),
            "station,lat,lon\nA.FAR,1,1\nB.FAR,1.1,1\nA.NEAR,2,2\nB.NEAR,2.001,2\n");
    PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
    Console console = new Console(quiet, quiet, false);
    StationMap stations =
        new StationMap(
            Metadata.read(Storage.create(), Location.of(table), NamedColumns.NONE, console)
                .withNamesakesApart(Settings.defaults(), console));
    assertThat(
            Stream.of("A.FAR..", "B.FAR..", "A.NEAR..", "B.NEAR..")
                .map(ChannelId::parse)
                .map(stations::stationOfSite))
        .containsExactly("A.FAR", "B.FAR", "NEAR", "NEAR");
  }

  @Test
  void eachLocationRanksItsOwnSensors() {
    List<ChannelId> channels =
        Stream.of("00.HNZ", "00.BHZ", "00.VMZ", "00.EHZ", "00.DPZ", "10.HNZ", "20.LKI")
            .map(code -> ChannelId.parse("XX.A." + code))
            .toList();
    assertThat(
            Sensors.ranked(channels).stream()
                .map(site -> site.stream().map(sensor -> sensor.get(0).channel()).toList()))
        .containsExactly(List.of("EHZ", "BHZ", "DPZ", "HNZ"), List.of("HNZ"));
  }
}
