package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Event;

/** Nuclear explosions on the Norwegian network, 1985 to 1998. */
class NnsnTest {
  @Test
  void findsTheListedExplosionsAndTwoUnlistedOnes(@TempDir Path run) {
    Path data = SharedData.path("nnsn");
    Cli.ok(
        "scan",
        "--archive",
        data.resolve("waveforms"),
        "--stations",
        data.resolve("stations"),
        "--catalog",
        data.resolve("masters.csv"),
        "--config",
        data.resolve("reprise.toml"),
        "--out",
        run);
    List<CatalogEvent> listed =
        CatalogFiles.read(InputFile.of(data.resolve("reference.csv"))).events();
    Set<String> found = new HashSet<>();
    List<Instant> others = new ArrayList<>();
    List<Double> magnitudeErrors = new ArrayList<>();
    for (Event event : new Tables(run).events()) {
      Optional<CatalogEvent> match =
          listed.stream()
              .filter(
                  e ->
                      near(e.time(), event.originTime())
                          && e.epicentre()
                                  .distanceKm(new GeoPoint(event.latitude(), event.longitude()))
                              <= 110)
              .findFirst();
      if (match.isEmpty() || !found.add(match.get().id())) {
        others.add(event.originTime());
      } else if (event.magnitude() != null) {
        magnitudeErrors.add(Math.abs(event.magnitude() - match.get().magnitude()));
      }
    }
    assertThat(listed).hasSize(32);
    assertThat(found).hasSizeGreaterThanOrEqualTo(28);
    assertThat(others.removeIf(time -> near(time, Instant.parse("1988-11-12T03:30:04Z")))).isTrue();
    // The archive files it as CHI19901460759. Both of its stations had other sensors than for the
    // master.
    assertThat(others.removeIf(time -> near(time, Instant.parse("1990-05-26T07:59:58Z")))).isTrue();
    assertThat(others).isEmpty();
    assertThat(magnitudeErrors)
        .as("gains are corrected for")
        .hasSizeGreaterThan(15)
        .allMatch(error -> error < 0.7);
  }

  private static boolean near(Instant a, Instant b) {
    return Duration.between(a, b).abs().toMillis() <= 3000;
  }
}
