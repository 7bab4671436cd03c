package org.reprise.jobs.search.associate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.trust.FalseRates;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.Presets;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Swarm;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.platform.settings.SettingsFiles;
import org.reprise.jobs.search.run.Event;

/** In noise, about as many events must lie below a false rate as that rate says. */
@Tag("slow")
class FalseRateTest {
  private static final Instant START = Instant.parse("2021-03-01T00:00:00Z");
  private static final List<String> NO_LIMIT = List.of("--set", "associate.max_false_per_year=0");

  @TempDir Path folder;

  private void assertCalibrated(Path run, double seconds) {
    List<Event> events = new Tables(run).events();
    for (int expected : new int[] {20, 60}) {
      assertThat(
              events.stream()
                  .filter(
                      event -> event.falsePerYear() <= expected * FalseRates.YEAR_SECONDS / seconds)
                  .count())
          .as("where %d are expected", expected)
          .isBetween(expected / 2L, 2L * expected);
    }
  }

  @ParameterizedTest
  @CsvSource({"7, 24, 3.3", "50, 4, 3.5"})
  void atArraysThatAreJoined(int arrays, int masters, double leastSigmas) throws IOException {
    Scenario scenario = new Scenario(2, START, Duration.ofMinutes(90));
    GeoPoint centre = new GeoPoint(50, 20);
    for (int a = 0; a < arrays; a++) {
      scenario.array(
          "A" + (char) ('A' + a / 26) + (char) ('A' + a % 26),
          centre.moved((300 + 8 * a) * Math.sin(a), (300 + 8 * a) * Math.cos(a)),
          3,
          3,
          20);
    }
    for (int m = 0; m < masters; m++) {
      scenario.master(
          Source.of(
              new CatalogEvent(
                  "M" + m, START.plusSeconds(60 + 60L * m), centre.moved(3 * m, 0), 5, 3.0),
              20));
    }
    Cli.ok(
        "scan",
        Cli.inputs(scenario.write(folder)),
        SmallNetwork.ONE_BAND,
        NO_LIMIT,
        "--set",
        "detect={trigger='sigma',min_cc=0,min_snr=" + leastSigmas + "}",
        "--start",
        START.plusSeconds(1800),
        "--out",
        folder.resolve("run"));
    assertCalibrated(folder.resolve("run"), 3600);
    assertThat(
            Cli.ok("associate", folder.resolve("run"), "--set", "associate.max_false_per_year=100")
                .out())
        .contains("Events     0 ");
  }

  @Test
  void inALocalNetwork() throws IOException {
    Scenario scenario = Swarm.stations(Duration.ofMinutes(40));
    for (int m = 0; m < 8; m++) {
      scenario.master(
          Source.of(
              new CatalogEvent(
                  "M" + m, Swarm.START.plusSeconds(60 + 55L * m), Swarm.CENTRE.moved(m, 0), 6, 2.0),
              30));
    }
    Swarm.scan(
        scenario.write(folder.resolve("in")),
        folder.resolve("run"),
        NO_LIMIT,
        "--set",
        "network.min_snr=3",
        "--start",
        Swarm.START.plusSeconds(600));
    assertCalibrated(folder.resolve("run"), 1800);
  }

  /**
   * The masters are stretches of a large earthquake's coda, and the noise is what came before it.
   */
  @ParameterizedTest
  @CsvSource({
    "yka, 2012-08-14T02:30:00Z, 2200, 49.8, 145.1",
    "grf, 1991-12-17T06:38:00Z, 700, 47.4, 151.5"
  })
  void inTheRealNoiseOfALoneArray(
      String name, Instant start, int seconds, double latitude, double longitude)
      throws IOException {
    Path data = SharedData.path(name);
    Path masters =
        Files.writeString(
            folder.resolve("masters.csv"),
            IntStream.range(0, 30)
                .mapToObj(
                    m ->
                        String.join(
                            ",",
                            "M" + m,
                            "" + start.plusSeconds(seconds + 35L * m),
                            "" + latitude,
                            "" + longitude,
                            "100,5\n"))
                .collect(Collectors.joining("", "id,time,latitude,longitude,depth,mag\n", "")));
    List<Object> config =
        Presets.config(folder, "teleseismic", "--stations", data.resolve("stations.xml"));
    String sites =
        String.join(
            ",",
            SettingsFiles.load(null, InputFile.of(folder.resolve("teleseismic.toml")), List.of())
                .arrays()
                .keySet());
    assertThat(sites).hasSize(2);
    Cli.ok(
        "scan",
        "--archive",
        data.resolve(name + ".mseed"),
        "--stations",
        data.resolve("stations.xml"),
        "--catalog",
        masters,
        config,
        NO_LIMIT,
        "--set",
        "template.min_snr=0",
        "--set",
        "detect.min_snr=3",
        "--set",
        "associate.min_stations=1",
        "--end",
        start.plusSeconds(seconds),
        "--out",
        folder.resolve("run"));
    assertCalibrated(folder.resolve("run"), seconds);
  }

  @Test
  void aLargeMasterHasNoEventInItsOwnCoda() {
    Path data = SharedData.path("../faults/own-coda-ghosts");
    Cli.ok(
        "scan",
        "--archive",
        data.resolve("yka.mseed"),
        "--stations",
        data.resolve("stations.csv"),
        "--catalog",
        data.resolve("masters.csv"),
        "--config",
        data.resolve("reprise.toml"),
        NO_LIMIT,
        "--out",
        folder);
    assertThat(new Tables(folder).events()).singleElement().matches(Event::isMaster);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pairsThreeSecondsApartAreBothFoundAtArrays(boolean preset) throws IOException {
    Instant first = SmallNetwork.MIDNIGHT.plusSeconds(100);
    SyntheticArchive archive =
        SmallNetwork.masters()
            .event(SmallNetwork.A.repeat("A1", first, 2.2))
            .event(SmallNetwork.A.repeat("A2", first.plusSeconds(3), 2.1))
            .event(SmallNetwork.B.repeat("B1", first.plusSeconds(400), 2.0))
            .event(SmallNetwork.B.repeat("B2", first.plusSeconds(403), 2.2))
            .write(folder.resolve("in"));
    Cli.ok(
        "scan",
        "--archive",
        archive.waveforms(),
        "--stations",
        archive.stations(),
        "--catalog",
        archive.masters(),
        preset
            ? Presets.config(folder, "regional", "--stations", archive.stations())
            : List.of("--config", archive.settings()),
        "--out",
        folder.resolve("run"));
    assertThat(new Tables(folder.resolve("run")).events())
        .filteredOn(event -> !event.isMaster())
        .extracting(
            event -> Math.round(Duration.between(first, event.originTime()).toMillis() / 100.0))
        .containsExactly(0L, 30L, 4000L, 4030L);
  }
}
