package org.reprise.jobs.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.relocate.Robust;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Event;

class DemoTest {
  @Test
  void findsEventsBelowTheNoiseAndTheScreensStopTheDecoys(@TempDir Path run) throws IOException {
    assertThat(Cli.ok("demo", "--out", run).out())
        .contains("synthetic", "found", "missed", "false");
    DemoArchive truth = DemoArchive.write(run.resolve("input"));
    Tables tables = new Tables(run);
    DemoScore screened = score(truth, tables);
    assertThat(screened.found()).isGreaterThanOrEqualTo(60);
    assertThat(screened.foundBelowNoise()).isGreaterThan(15);
    assertThat(screened.falseFromDecoys()).isZero();
    assertThat(screened.falseEvents()).isZero();
    Map<Long, List<Double>> errors = new TreeMap<>();
    for (Planted planted : truth.planted()) {
      tables.events().stream()
          .filter(
              event ->
                  !event.isMaster()
                      && Duration.between(event.originTime(), planted.originTime())
                              .abs()
                              .toSeconds()
                          < 3)
          .forEach(
              event ->
                  errors
                      .computeIfAbsent((long) (2 * planted.magnitude()), half -> new ArrayList<>())
                      .add(event.magnitude() - planted.magnitude()));
    }
    assertThat(errors.values())
        .hasSizeGreaterThanOrEqualTo(4)
        .allSatisfy(
            own ->
                assertThat(Robust.median(own.stream().mapToDouble(error -> error).toArray()))
                    .isCloseTo(0, within(0.1)));

    Cli.ok("associate", run, "--set", "screen.enabled=false");
    assertThat(score(truth, tables).falseFromDecoys())
        .isGreaterThanOrEqualTo(truth.decoys().size() - 1);
    Cli.ok("associate", run, "--set", "screen.min_beam_ratio=0", "--set", "screen.min_f_prob=0");
    assertThat(score(truth, tables).falseFromDecoys()).as("with f-k alone").isZero();
  }

  private static DemoScore score(DemoArchive truth, Tables tables) {
    return DemoScore.of(truth, tables.events().stream().map(Event::originTime).toList());
  }

  /** The figures are those of the first release, whose defaults these were. */
  @Test
  @Tag("slow")
  void thePapersSetUpGivesWhatItAlwaysHas(@TempDir Path folder) throws IOException {
    DemoArchive truth = DemoArchive.write(folder.resolve("input"));
    SyntheticArchive files = new DemoScenario().scenario().write(folder.resolve("input"));
    Cli.ok(
        "scan",
        Cli.inputs(files),
        "--set",
        "template.weak_channels=drop",
        "--set",
        "detect={min_separation_s=4,compact=false}",
        "--set",
        "screen={max_slowness_s_km=0.04,fk_window_s=2,f_window_s=2,f_search_s=4}",
        "--set",
        "associate={method='idc',min_stations=3,same_signal_s=4,max_false_per_year=0}",
        "--out",
        folder.resolve("run"));
    Tables tables = new Tables(folder.resolve("run"));
    assertThat(score(truth, tables)).isEqualTo(new DemoScore(58, 6, 2, 40, 0));
    ScreenScore screens = ScreenScore.of(truth, tables.arrivals());
    assertThat((double) screens.falseRejected() / screens.falseTriggers()).isGreaterThan(0.3);
    assertThat((double) screens.trueRejected() / screens.trueTriggers()).isLessThan(0.05);
  }
}
