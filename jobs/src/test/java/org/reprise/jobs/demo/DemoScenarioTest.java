package org.reprise.jobs.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoScenarioTest {
  private final DemoScenario demo = new DemoScenario();

  @Test
  void repeatsRunFromPlainToWellBelowTheNoise() {
    List<Planted> repeats = demo.planted().stream().filter(event -> !event.isMaster()).toList();
    var snr = repeats.stream().mapToDouble(Planted::snr).summaryStatistics();
    assertThat(demo.planted()).hasSize(64).isEqualTo(new DemoScenario().planted());
    assertThat(repeats).hasSize(60).allMatch(event -> event.offsetKm() <= 3);
    assertThat(snr.getMax()).isCloseTo(10, within(0.1));
    assertThat(snr.getMin()).isCloseTo(0.2, within(0.01));
    assertThat(repeats).filteredOn(event -> event.snr() > 0.4 && event.snr() < 1).hasSize(36);
    assertThat(demo.decoys()).hasSize(8).allMatch(decoy -> decoy.arrays().size() >= 3);
    assertThat(demo.scenario().channels()).hasSize(36);
  }

  @Test
  void scoresOneToOneWithinThreeSeconds() {
    Path unused = Path.of("unused");
    var archive =
        new DemoArchive(unused, unused, unused, unused, unused, demo.planted(), demo.decoys());
    Instant master = timeOf("M1");
    List<Instant> reported =
        List.of(
            master,
            master.plusSeconds(1), // the same event again
            timeOf("R60").minusSeconds(3),
            timeOf("R02").plusMillis(3001),
            demo.decoys().get(0).originTime().plusSeconds(1));

    assertThat(DemoScore.of(archive, reported)).isEqualTo(new DemoScore(2, 62, 3, 1, 1));
    assertThat(DemoScore.of(archive, List.of())).isEqualTo(new DemoScore(0, 64, 0, 0, 0));
  }

  private Instant timeOf(String id) {
    return demo.planted().stream()
        .filter(event -> event.id().equals(id))
        .findFirst()
        .orElseThrow()
        .originTime();
  }
}
