package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.RunManifest;

/** A rerun costs what changed: five minutes a day at two stations, across three months. */
@Tag("slow")
class ExtendTest {
  private static final Instant FIRST = Instant.parse("2021-01-20T12:00:00Z");
  private static final List<Integer> DAYS = List.of(0, 1, 20, 21, 50, 51, 52);

  @TempDir Path folder;
  private Tables tables;
  private Path waveforms;
  private SyntheticArchive first;

  private static Source master(String id, int seconds, GeoPoint where) {
    return Source.of(new CatalogEvent(id, FIRST.plusSeconds(seconds), where, 5, 3.0), 40);
  }

  private SyntheticArchive write(int day) throws IOException {
    List<Source> masters =
        List.of(master("A", 30, new GeoPoint(60, 10)), master("B", 130, new GeoPoint(60.6, 11.5)));
    Scenario scenario =
        new Scenario(7, FIRST.plus(Duration.ofDays(day)), Duration.ofMinutes(5))
            .array("NOR", new GeoPoint(65, 12), 5, 3, 20)
            .array("WES", new GeoPoint(57, 2), 5, 3, 20);
    for (Source master : masters) {
      if (day == 0) {
        scenario.master(master);
      } else {
        scenario.event(
            master.repeat(
                master.event().id() + day, master.event().time().plus(Duration.ofDays(day)), 2.5));
      }
    }
    SyntheticArchive archive = scenario.write(folder.resolve("day" + day));
    Files.move(archive.waveforms(), waveforms.resolve("day" + day));
    return archive;
  }

  @BeforeEach
  void writeAllButTheLastDay() throws IOException {
    tables = new Tables(folder.resolve("run"));
    waveforms = Files.createDirectory(folder.resolve("waveforms"));
    first = write(0);
    for (int day : DAYS.subList(1, DAYS.size() - 1)) {
      write(day);
    }
  }

  private Cli scan(Path masters, Tables out) {
    return Cli.ok(SmallNetwork.scan(first, waveforms, masters, out.run()));
  }

  private Map<String, FileTime> files(String table) throws IOException {
    Map<String, FileTime> times = new TreeMap<>();
    try (Stream<Path> all = Files.list(tables.run().resolve(table))) {
      for (Path file : all.toList()) {
        times.put(file.getFileName().toString(), Files.getLastModifiedTime(file));
      }
    }
    return times;
  }

  private void assertSameAsOneScan() {
    Tables clean = new Tables(folder.resolve("clean"));
    scan(first.masters(), clean);
    tables.assertSameAs(clean);
    assertThat(totals(tables))
        .usingRecursiveComparison()
        .comparingOnlyFields("arrivals", "rejected", "events", "trust", "stationDays")
        .isEqualTo(totals(clean));
  }

  private static RunManifest.Totals totals(Tables of) {
    return new RunFolder(Storage.create(), Location.of(of.run())).complete().totals();
  }

  @Test
  void aNewDayLeavesAllArrivalsAndTheEventsOfOtherMonthsAsTheyAre() throws IOException {
    scan(first.masters(), tables);
    Map<String, FileTime> arrivals = files("arrivals");
    Map<String, FileTime> events = files("events");
    assertThat(events).hasSize(3);
    events.keySet().removeIf(name -> name.contains("2021-03"));

    write(DAYS.get(DAYS.size() - 1));
    assertThat(scan(first.masters(), tables).out()).contains("2 of them now");

    assertThat(files("arrivals")).containsAllEntriesOf(arrivals).hasSize(arrivals.size() + 2);
    assertThat(files("events")).containsAllEntriesOf(events).hasSize(3);
    assertThat(tables.events()).hasSize(2 * DAYS.size());
    assertSameAsOneScan();
  }

  @Test
  void aNewMasterLeavesTheOthersTemplatesAndArrivalsAsTheyAre() throws IOException {
    scan(
        Files.write(
            folder.resolve("a.csv"),
            Files.readAllLines(first.masters()).stream()
                .filter(line -> !line.startsWith("B,"))
                .toList()),
        tables);
    Map<String, FileTime> arrivals = files("arrivals");
    Map<String, FileTime> windows = files("templates/windows");

    scan(first.masters(), tables);

    assertThat(files("arrivals")).containsAllEntriesOf(arrivals);
    assertThat(files("templates/windows"))
        .containsAllEntriesOf(windows)
        .hasSize(2 * windows.size());
    assertSameAsOneScan();
  }
}
