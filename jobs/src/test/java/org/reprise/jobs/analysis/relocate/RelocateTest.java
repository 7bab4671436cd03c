package org.reprise.jobs.analysis.relocate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.geo.Offset;
import org.reprise.catalog.relocate.Placed;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;

class RelocateTest {
  @TempDir Path folder;

  /** A cycle at the 4 Hz of these signals is 0.25 s. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05})
  void hukkakeroAgreesWithThePublishedLocations(double skipped) throws IOException {
    Path data = SharedData.path("hukkakero");
    Random random = new Random(1);
    Path delays =
        Files.write(
            folder.resolve("dt.cc"),
            Files.readAllLines(data.resolve("dt.cc")).stream()
                .map(
                    line -> {
                      String[] words = line.split(" ", -1);
                      if (!line.startsWith("#") && random.nextDouble() < skipped) {
                        words[1] =
                            ""
                                + (Double.parseDouble(words[1])
                                    + (random.nextBoolean() ? 0.25 : -0.25));
                      }
                      return String.join(" ", words);
                    })
                .toList());
    Cli.ok(
        "relocate",
        "--dtcc",
        delays,
        "--catalog",
        data.resolve("events.csv"),
        "--stations",
        data.resolve("stations.txt"),
        "--out",
        folder.resolve("out"));
    List<String> misfit =
        new Tables(folder)
            .sql(
                "select count(km), median(km), max(km) from (select sqrt((l.east_km - p.east_km + avg(p.east_km) over ()) ** 2 + (l.north_km - p.north_km + avg(p.north_km) over ()) ** 2) as km from $out/locations l join read_csv('"
                    + data.resolve("published.csv")
                    + "') p on l.event_id = p.id::varchar)")
            .get(0);
    assertThat(misfit.get(0)).isEqualTo("55");
    assertThat(Double.parseDouble(misfit.get(1))).isLessThan(0.025);
    assertThat(folder.resolve("out/map.png")).isNotEmptyFile();
  }

  @Test
  void plantedOffsetsComeBackWithinTheirErrors() throws IOException {
    Instant start = Instant.parse("2021-03-01T00:00:00Z");
    Source master =
        Source.of(new CatalogEvent("M", start.plusSeconds(60), new GeoPoint(60, 10), 5, 3.0), 40);
    Scenario scenario =
        SmallNetwork.stations(start, Duration.ofMinutes(70))
            .array("SOU", new GeoPoint(54, 13), 3, 3, 40)
            .array("NW", new GeoPoint(64, 2), 3, 3, 40)
            .master(master);
    Random random = new Random(2);
    List<Source> planted = new ArrayList<>(List.of(master));
    for (int i = 1; i < 25; i++) {
      planted.add(
          master
              .repeat(
                  "R" + i,
                  start.plusMillis(60_000 + 160_000L * i + random.nextInt(9000)),
                  1.5 + 0.7 * random.nextDouble())
              .offsetKm(random.nextGaussian(), random.nextGaussian())
              .similarity(0.95));
      scenario.event(planted.get(i));
    }
    Cli.ok(
        "scan",
        Cli.inputs(scenario.write(folder.resolve("in"))),
        SmallNetwork.ONE_BAND,
        "--set",
        "associate.same_signal_s=10",
        "--out",
        folder.resolve("run"));
    Cli.ok("relocate", folder.resolve("run"), "--out", folder.resolve("out"));

    Tables tables = new Tables(folder.resolve("out"));
    assertThat(tables.number("select count(*) from $delays where not to_master"))
        .isGreaterThan(300);
    List<Placed> rows = tables.read("locations", Placed.class);
    assertThat(rows)
        .hasSameSizeAs(planted)
        .allMatch(row -> row.flag() == null && row.eastErrorKm() < 0.15);
    GeoPoint centre =
        GeoPoint.centroid(planted.stream().map(source -> source.event().epicentre()).toList());
    List<Double> deviations = new ArrayList<>();
    for (int e = 0; e < rows.size(); e++) {
      Placed row = rows.get(e);
      CatalogEvent truth = planted.get(e).event();
      Offset offset = centre.offsetKm(truth.epicentre());
      deviations.addAll(
          List.of(
              (row.eastKm() - offset.eastKm()) / row.eastErrorKm(),
              (row.northKm() - offset.northKm()) / row.northErrorKm()));
      assertThat(new GeoPoint(row.latitude(), row.longitude()).distanceKm(truth.epicentre()))
          .isLessThan(0.25);
      assertThat(Duration.between(truth.time(), row.originTime()).abs())
          .isLessThan(Duration.ofMillis(20));
    }
    assertThat(deviations).allMatch(sigmas -> Math.abs(sigmas) < 3.5);
    assertThat(Math.sqrt(deviations.stream().mapToDouble(d -> d * d).average().orElseThrow()))
        .isBetween(0.5, 1.4);
  }
}
