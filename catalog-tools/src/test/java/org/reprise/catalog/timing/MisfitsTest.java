package org.reprise.catalog.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MisfitsTest {
  /** Stations evenly around a source that has moved 1.5 of its usual shift, and one clock error. */
  private static List<Misfits.Finding> findings(int stations, double errorSeconds) {
    return Misfits.of(
        IntStream.range(0, stations)
            .mapToObj(
                s -> {
                  double east = 0.4 * Math.sin(2 * Math.PI * s / stations);
                  return new Misfits.Timed(
                      7 + 1.5 * east + (s == 0 ? errorSeconds : 0),
                      0.02,
                      east,
                      0.4 * Math.cos(2 * Math.PI * s / stations));
                })
            .toList(),
        0.05);
  }

  @Test
  void aShiftedSourceIsNoClockError() {
    assertThat(findings(6, 0)).allMatch(finding -> finding.verdict() == Misfits.Verdict.CLEAN);
  }

  @Test
  void manyStationsFindTheOneThatIsOff() {
    List<Misfits.Finding> findings = findings(6, 0.5);
    assertThat(findings.get(0).verdict()).isEqualTo(Misfits.Verdict.CLOCK);
    assertThat(findings.get(0).seconds()).isCloseTo(0.5, within(0.005));
    assertThat(findings.subList(1, 6))
        .allMatch(finding -> finding.verdict() == Misfits.Verdict.CLEAN);
  }

  @Test
  void fewStationsCannotSayWhichIs() {
    assertThat(findings(4, 0.5))
        .anyMatch(finding -> finding.verdict() == Misfits.Verdict.AMBIGUOUS)
        .noneMatch(finding -> finding.verdict() == Misfits.Verdict.CLOCK);
    assertThat(findings(3, 0.5).get(0).limitSeconds()).isGreaterThan(0.5);
  }
}
