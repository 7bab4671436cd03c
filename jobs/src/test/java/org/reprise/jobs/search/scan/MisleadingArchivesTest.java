package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.SharedData;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.template.Notes;

/** The shared archives in which a master repeats twice at three stations, each with one oddity. */
class MisleadingArchivesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      declared-polarity | orientation or polarity, which templates follow: XX.S1..HHZ on 2021-03-01
      declared-azimuth | orientation or polarity, which templates follow: XX.S1..HH1
      colocated-accelerometer | passed over for another sensor at their site: XX.S1..HNE
      raw-copy-beats-corrected | recorded twice with other samples
      same-code-two-networks | lie apart: AA.TWIN, BB.TWIN
      quiet-channel-masked | Events     3
      earliest-pick-wins | Events     3
      picks-match-no-station | Events     3
      """)
  void giveTheirThreeEvents(String name, String said) {
    Path data = SharedData.path("../faults/" + name);
    boolean sac = Files.exists(data.resolve("picks.txt"));
    Path masters =
        data.resolve(Files.exists(data.resolve("masters.xml")) ? "masters.xml" : "masters.csv");
    Cli printed =
        Cli.ok(
            "scan",
            "--archive",
            data.resolve("wf"),
            "--catalog",
            masters,
            sac
                ? List.of("--picks", data.resolve("picks.txt"))
                : List.of("--stations", data.resolve("stations.xml")),
            "--config",
            data.resolve("reprise.toml"),
            "--out",
            folder);
    assertThat(printed.out() + printed.err())
        .contains("Templates  6 from 1 master at 3 stations", said)
        .doesNotContain("predicted times", "match no station")
        .doesNotContainPattern("gap [\\d.]+ (h|days)");
    Tables run = new Tables(folder);
    assertThat(run.events())
        .extracting(event -> event.originTime().plusMillis(100).toString().substring(11, 19))
        .containsExactly("10:00:40", "10:01:30", "10:02:10");
    assertThat(run.events()).allMatch(event -> event.nStations() == 3);
    if (name.startsWith("colocated")) {
      assertThat(run.read(Notes.TABLE, Notes.Row.class)).hasSize(9);
    }
  }

  @Test
  void aDeclaredReversalThatIsAlsoCorrectedCountsOnce() {
    Path data = SharedData.path("../faults/declared-polarity");
    Cli.ok(
        "scan",
        "--archive",
        data.resolve("wf"),
        "--catalog",
        data.resolve("masters.csv"),
        "--stations",
        data.resolve("stations.xml"),
        "--config",
        data.resolve("reprise.toml"),
        "--out",
        folder,
        "--set",
        "correction=[{channel='XX.S1..HHZ',start='2021-03-01T10:01:10Z',reversed=true}]");
    assertThat(new Tables(folder).events()).hasSize(3).allMatch(event -> event.nStations() == 3);
  }
}
