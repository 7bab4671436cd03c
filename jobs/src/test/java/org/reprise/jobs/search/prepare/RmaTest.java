package org.reprise.jobs.search.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.PlaneWave;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Arrival;

/** The two experiments of Gibbons, Ringdal and Kvaerna, on synthetic signals. */
class RmaTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final GeoPoint EPICENTRE = new GeoPoint(77, 19);
  private static final Source MASTER =
      Source.of(new CatalogEvent("M", START.plusSeconds(100), EPICENTRE, 10, 3.0), 30);

  @TempDir Path folder;

  private List<Arrival> scan(SyntheticArchive archive, int rmaSeconds) {
    Path run = folder.resolve("run" + rmaSeconds);
    Cli.ok(
        "scan",
        Cli.inputs(archive),
        "--set",
        "band=[{low_hz=2,high_hz=8,length_s=30}]",
        "--set",
        "preprocess.rma_s=" + rmaSeconds,
        "--set",
        "associate.min_stations=1",
        "--out",
        run);
    return new Tables(run)
        .arrivals().stream().filter(a -> a.rejectedBy() == null && a.cc() < 1).toList();
  }

  private static boolean matches(Arrival arrival, Source source) {
    return Duration.between(source.event().time(), arrival.originTime()).abs().toMillis() < 100;
  }

  @Test
  void aRepeatUnderASignalThirtyTimesLargerIsFoundOnlyWithRma() throws IOException {
    Source repeat = MASTER.repeat("R", START.plusSeconds(500), 2.5);
    Scenario scenario =
        new Scenario(1, START, Duration.ofMinutes(15))
            .array("SPI", new GeoPoint(78.2, 16.4), 9, 1, 40)
            .master(MASTER)
            .event(repeat);
    scenario.planeWave(
        PlaneWave.of(
            "SPI", scenario.onset(repeat, "SPI").plusSeconds(15), 300, 0.25, 30 * repeat.snr()));
    SyntheticArchive archive = scenario.write(folder.resolve("in"));
    assertThat(scan(archive, 0)).noneMatch(a -> matches(a, repeat));
    List<Arrival> equalised = scan(archive, 6);
    assertThat(equalised).filteredOn(a -> matches(a, repeat)).hasSize(1);
  }

  /** The aftershocks come from the master's direction, so that f-k cannot reject them. */
  @Test
  void falseTriggersInAnAftershockSequenceFall() throws IOException {
    Random random = new Random(2);
    Scenario scenario =
        new Scenario(2, START, Duration.ofHours(2))
            .array("SPI", new GeoPoint(78.2, 16.4), 9, 1, 40)
            .master(MASTER);
    for (int i = 0; i < 200; i++) {
      Instant time = START.plusMillis(300_000 + random.nextInt(6_800_000));
      scenario.event(
          Source.of(
              new CatalogEvent("A" + i, time, EPICENTRE, 10, null),
              2 / Math.max(0.005, random.nextDouble())));
    }
    List<Source> repeats =
        IntStream.range(1, 11)
            .mapToObj(i -> MASTER.repeat("R" + i, START.plusSeconds(650L * i), 2.7))
            .toList();
    repeats.forEach(scenario::event);
    SyntheticArchive archive = scenario.write(folder.resolve("in"));
    Map<Boolean, Long> plain =
        scan(archive, 0).stream()
            .collect(
                Collectors.partitioningBy(
                    a -> repeats.stream().anyMatch(r -> matches(a, r)), Collectors.counting()));
    Map<Boolean, Long> equalised =
        scan(archive, 6).stream()
            .collect(
                Collectors.partitioningBy(
                    a -> repeats.stream().anyMatch(r -> matches(a, r)), Collectors.counting()));
    assertThat(plain.get(false)).isGreaterThan(10);
    assertThat(equalised.get(false)).isLessThan(plain.get(false) / 2);
    assertThat(equalised.get(true)).as("of ten repeats").isGreaterThanOrEqualTo(8);
  }
}
