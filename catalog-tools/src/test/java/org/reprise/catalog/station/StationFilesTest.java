package org.reprise.catalog.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.reprise.catalog.TextInput.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;

class StationFilesTest {
  private static final String XML =
      """
      <FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" xmlns:x="urn:extension">
      <Network code="XX"><Station code="AAA" startDate="2001-01-01T00:00:00">
      <Latitude>60.123456</Latitude><Longitude>350</Longitude><Elevation>12</Elevation>
      <x:Latitude>1</x:Latitude>
      <Channel code="SHZ" locationCode="--" endDate="2005-01-01T00:00:00Z">
      <Latitude>0</Latitude><Longitude>0</Longitude>
      <Response><InstrumentSensitivity><Value>-2.5</Value>
      <InputUnits><Name>NM/S</Name></InputUnits><OutputUnits><Name>COUNTS</Name></OutputUnits>
      </InstrumentSensitivity><Stage><StageGain><Value>7</Value></StageGain></Stage></Response>
      </Channel></Station></Network></FDSNStationXML>
      """;

  @Test
  void readsAStationAndItsChannel() {
    GeoPoint site = new GeoPoint(60.123456, -10);
    assertThat(StationFiles.read(file("a.txt", "\uFEFF" + XML)))
        .containsExactly(
            new ChannelEpoch(
                ChannelId.parse("XX.AAA.."),
                Times.parse("2001-01-01"),
                ChannelEpoch.OPEN_END,
                site,
                12,
                null),
            new ChannelEpoch(
                ChannelId.parse("XX.AAA..SHZ"),
                ChannelEpoch.OPEN_START,
                Times.parse("2005-01-01"),
                site,
                12,
                new Gain(2.5e9, "m/s"),
                Instrument.UNKNOWN.withPolarity(true)));
  }

  // Counted with Python's ElementTree.
  @ParameterizedTest
  @CsvSource({"nnsn/stations, 46, 562", "yka, 18, 18", "grf, 19, 73"})
  void readsEveryEpochOfRealNetworks(String folder, int stations, int channels) throws IOException {
    try (Stream<Path> paths = Files.list(SharedData.path(folder))) {
      List<ChannelEpoch> epochs =
          paths
              .map(InputFile::of)
              .filter(StationFiles::recognises)
              .flatMap(f -> StationFiles.read(f).stream())
              .toList();
      assertThat(epochs).filteredOn(e -> e.id().channel().isEmpty()).hasSize(stations);
      assertThat(epochs)
          .filteredOn(e -> e.gain() != null && e.gain().unit().equals("m/s"))
          .hasSize(channels);
    }
  }

  @Test
  void aReadmeIsNotMetadata() {
    InputFile readme = file("README.xml", "Each file here starts with <FDSNStationXML>.");
    assertThat(StationFiles.recognises(readme)).isFalse();
    assertThatThrownBy(() -> StationFiles.read(readme))
        .isInstanceOf(UserException.class)
        .hasMessageContainingAll("README.xml", "StationXML");
  }

  @Test
  void namesTheLineOfABadValue() {
    assertThatThrownBy(() -> StationFiles.read(file("a.xml", XML.replace("60.123456", "60,1"))))
        .isInstanceOf(UserException.class)
        .hasMessageStartingWith("a.xml, line 3: '60,1' is not a number");
  }

  @Test
  void refusesHalfADocumentOrTwo() {
    for (String broken : List.of(XML.substring(0, 300), XML + XML)) {
      assertThatThrownBy(() -> StationFiles.read(file("a.xml", broken)))
          .isInstanceOf(UserException.class)
          .hasMessageContainingAll("a.xml, line", "broken XML");
    }
  }

  @Test
  void expandsNoEntity(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("latitude.txt"), "45");
    String xml =
        "<!DOCTYPE FDSNStationXML [<!ENTITY lat SYSTEM '"
            + other.toUri()
            + "'>]>"
            + XML.replace("60.123456", "&lat;");
    assertThatThrownBy(() -> StationFiles.read(file("a.xml", xml)))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("broken XML");
  }

  @ParameterizedTest
  @CsvSource({
    "M/S, 1, m/s",
    "um/sec, 1e6, m/s",
    "NM, 1e9, m",
    "cm/s/s, 100, m/s**2",
    "M/S**2, 1, m/s**2",
    "MM, 1000, m",
    "Pa, 1, pa"
  })
  void putsGainsInMetres(String given, double countsPerUnit, String unit) {
    Gain gain = new Gain(1, given);
    assertThat(gain.countsPerUnit()).isEqualTo(countsPerUnit);
    assertThat(gain.unit()).isEqualTo(unit);
  }
}
