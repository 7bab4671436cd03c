package org.reprise.jobs.analysis.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.PlaneWave;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.fixtures.Presets;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.fixtures.Yka;

/** The immersion experiment of Gibbons and Ringdal (2006), section 3. */
class SensitivityTest {
  @TempDir Path folder;

  private double gain(String detector) {
    return new Tables(folder.resolve("out"))
        .number(
            "select b.magnitude_at_half - d.magnitude_at_half from $thresholds b, $thresholds d where b.detector = 'beam' and d.detector = '"
                + detector
                + "'");
  }

  /** The paper's master has Pn, Pg and Sn within its minute. Here all three are equally large. */
  @Test
  void onTwentyFiveElementsCorrelationGainsOverTheBeamAndAlphaHolds() throws IOException {
    Instant start = Instant.parse("2020-01-01T00:00:00Z");
    Source master =
        Source.of(
            new CatalogEvent("M", start.plusSeconds(100), new GeoPoint(69.6, 37.5), 0, 3.5), 50);
    Scenario scenario =
        new Scenario(1, start, Duration.ofHours(2))
            .array("ARC", new GeoPoint(69.5, 25.5), 25, 3, 40)
            .master(master);
    Instant pn = scenario.onset(master, "ARC");
    scenario
        .planeWave(PlaneWave.of("ARC", pn.plusSeconds(12), 86, 1 / 6.2, 50))
        .planeWave(PlaneWave.of("ARC", pn.plusSeconds(47), 86, 1 / 4.6, 50));
    Cli printed =
        Cli.ok(
            "sensitivity",
            Cli.inputs(scenario.write(folder)),
            "--set",
            "band=[{low_hz=2,high_hz=8,length_s=60}]",
            "--trials",
            50,
            "--range",
            3.6,
            "--out",
            folder.resolve("out"));

    Tables tables = new Tables(folder.resolve("out"));
    assertThat(printed.out()).contains("50 of 50 stretches");
    assertThat(tables.number("select max(false_share) from $thresholds")).isLessThan(0.05);
    assertThat(gain("array") - gain("channel"))
        .as("independent noise allows log10(sqrt(25))")
        .isCloseTo(0.7, within(0.1));
    assertThat(gain("array")).isGreaterThan(0.6);
    assertThat(
            tables.number(
                "select share_within_ten_percent from $alpha where cc_from < 0.2 and cc_to > 0.2"))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(folder.resolve("out/detection.png")).isNotEmptyFile();
    assertThat(folder.resolve("out/alpha.png")).isNotEmptyFile();
  }

  /** The first row's gain was also computed directly with SciPy, as about 0.2. */
  @ParameterizedTest
  @CsvSource({"0.8,3,30,scaled,0.2", "0.8,3,30,sta-lta,0.63", "2,8,60,mad,0.72"})
  void atYellowknifeTheGainDependsOnTriggerAndBand(
      double lowHz, double highHz, int seconds, String trigger, double gain) throws IOException {
    Cli.ok(
        "sensitivity",
        Yka.withMaster(folder, "low_hz=" + lowHz + ",high_hz=" + highHz + ",length_s=" + seconds),
        "--set",
        "detect.trigger=" + trigger,
        "--end",
        "2012-08-14T03:07",
        "--trials",
        40,
        "--out",
        folder.resolve("out"));
    assertThat(gain("array")).isCloseTo(gain, within(0.05));
    assertThat(new Tables(folder.resolve("out")).number("select max(false_share) from $thresholds"))
        .isZero();
  }

  @Test
  void atYellowknifeTheTeleseismicPresetGainsAlmostAUnit() throws IOException {
    Cli.ok(
        "sensitivity",
        Yka.archive(),
        "--catalog",
        Yka.master(folder),
        Presets.config(folder, "teleseismic", "--stations", SharedData.path("yka/stations.xml")),
        "--end",
        "2012-08-14T03:07",
        "--trials",
        40,
        "--out",
        folder.resolve("out"));
    assertThat(gain("array")).isGreaterThanOrEqualTo(0.9);
    assertThat(new Tables(folder.resolve("out")).number("select max(false_share) from $thresholds"))
        .isZero();
  }
}
