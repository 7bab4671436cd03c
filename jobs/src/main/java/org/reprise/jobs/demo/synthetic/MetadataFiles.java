package org.reprise.jobs.demo.synthetic;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.PlainCsv;
import org.reprise.catalog.geo.GeoPoint;

/** The text files beside the waveforms. Codes are capitals and digits, so they need no escaping. */
final class MetadataFiles {
  private static final String DOCUMENT =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.1">
        <Source>Reprise synthetic data</Source>
        <Created>%s</Created>
        <Network code="%s">
      %s  </Network>
      </FDSNStationXML>
      """;

  private static final String STATION =
      """
          <Station code="%s">
            <Latitude>%s</Latitude>
            <Longitude>%s</Longitude>
            <Elevation>0</Elevation>
            <Site><Name>%s</Name></Site>
      %s    </Station>
      """;

  private static final String CHANNEL =
      """
            <Channel code="%s" locationCode="">
              <Latitude>%s</Latitude>
              <Longitude>%s</Longitude>
              <Elevation>0</Elevation>
              <Depth>0</Depth>
              <SampleRate>%s</SampleRate>
              <Response>
                <InstrumentSensitivity>
                  <Value>%s</Value>
                  <Frequency>2</Frequency>
                  <InputUnits><Name>m/s</Name></InputUnits>
                  <OutputUnits><Name>count</Name></OutputUnits>
                </InstrumentSensitivity>
              </Response>
            </Channel>
      """;

  private MetadataFiles() {}

  static void writeStations(Path file, Collection<Sensor> sensors, Instant created)
      throws IOException {
    Map<String, List<Sensor>> sites =
        sensors.stream().collect(groupingBy(s -> s.id().station(), LinkedHashMap::new, toList()));
    String stations = sites.values().stream().map(MetadataFiles::station).collect(joining());
    Files.writeString(file, DOCUMENT.formatted(created, Scenario.NETWORK, stations));
  }

  static void writeCatalog(Path file, List<CatalogEvent> events) throws IOException {
    Files.writeString(
        file,
        PlainCsv.events(events.stream().sorted(Comparator.comparing(CatalogEvent::time)).toList()));
  }

  static void writeSettings(Path file, Map<String, List<String>> arrays) throws IOException {
    StringBuilder toml = new StringBuilder("[arrays]\n");
    arrays.forEach(
        (name, codes) ->
            toml.append("%s = [\"%s\"]\n".formatted(name, String.join("\", \"", codes))));
    Files.writeString(file, toml);
  }

  private static String station(List<Sensor> components) {
    Sensor first = components.get(0);
    GeoPoint site = first.position();
    return STATION.formatted(
        first.id().station(),
        PlainCsv.degrees(site.latitudeDeg()),
        PlainCsv.degrees(site.longitudeDeg()),
        first.station(),
        components.stream().map(MetadataFiles::channel).collect(joining()));
  }

  private static String channel(Sensor sensor) {
    return CHANNEL.formatted(
        sensor.id().channel(),
        PlainCsv.degrees(sensor.position().latitudeDeg()),
        PlainCsv.degrees(sensor.position().longitudeDeg()),
        sensor.rateHz(),
        sensor.countsPerMetrePerSecond());
  }
}
