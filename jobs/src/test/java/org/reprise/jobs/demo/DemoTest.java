package org.reprise.jobs.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.jobs.cli.Cli;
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
    assertThat(screened.found()).isGreaterThan(50);
    assertThat(screened.foundBelowNoise()).isGreaterThan(15);
    assertThat(screened.falseFromDecoys()).isZero();
    assertThat(screened.falseEvents()).isLessThanOrEqualTo(2);

    ScreenScore screens = ScreenScore.of(truth, tables.arrivals());
    assertThat((double) screens.falseRejected() / screens.falseTriggers()).isGreaterThan(0.3);
    assertThat((double) screens.trueRejected() / screens.trueTriggers()).isLessThan(0.05);

    Cli.ok("associate", run, "--set", "screen.enabled=false");
    assertThat(score(truth, tables).falseFromDecoys())
        .isGreaterThanOrEqualTo(truth.decoys().size() - 1);
    Cli.ok("associate", run, "--set", "screen.min_beam_ratio=0", "--set", "screen.min_f_prob=0");
    assertThat(score(truth, tables).falseFromDecoys()).as("with f-k alone").isZero();
  }

  private static DemoScore score(DemoArchive truth, Tables tables) {
    return DemoScore.of(truth, tables.events().stream().map(Event::originTime).toList());
  }
}
