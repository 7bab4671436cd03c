package org.reprise.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.synthetic.Scenario;
import org.reprise.jobs.synthetic.Source;
import org.reprise.jobs.synthetic.SyntheticArchive;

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

  @Test
  void onTwentyFiveElementsCorrelationGainsOverTheBeamAndAlphaHolds() throws IOException {
    Instant start = Instant.parse("2020-01-01T00:00:00Z");
    SyntheticArchive archive =
        new Scenario(1, start, Duration.ofHours(2))
            .array("ARC", new GeoPoint(69.5, 25.5), 25, 3, 40)
            .master(
                Source.of(
                    new CatalogEvent("M", start.plusSeconds(100), new GeoPoint(69.6, 37.5), 0, 3.5),
                    50))
            .write(folder);
    Cli printed =
        Cli.ok(
            "sensitivity",
            Cli.inputs(archive),
            "--set",
            "band=[{low_hz=2,high_hz=8,length_s=60}]",
            "--trials",
            50,
            "--range",
            3.6,
            "--out",
            folder.resolve("out"));
    System.out.println(printed.out());
    Tables tables = new Tables(folder.resolve("out"));
    assertThat(printed.out()).contains("50 of 50 stretches");
    assertThat(tables.number("select max(false_share) from $thresholds")).isLessThan(0.05);
    assertThat(gain("array") - gain("channel"))
        .as("independent noise allows log10(sqrt(25))")
        .isBetween(0.4, 0.8);
    assertThat(gain("channel")).isPositive();
    assertThat(
            tables.number(
                "select share_within_ten_percent from $alpha where cc_from < 0.2 and cc_to > 0.2"))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(folder.resolve("out/detection.png")).isNotEmptyFile();
    assertThat(folder.resolve("out/alpha.png")).isNotEmptyFile();
  }
}
