package org.reprise.catalog.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultTest {
  /** A letter per repeat and lone station: . is clean, c half a second late, r reversed. */
  private static List<String> confirmed(String... stations) {
    List<Check> checks = new ArrayList<>();
    for (int s = 0; s < stations.length; s++) {
      for (int e = 0; e < stations[s].length(); e++) {
        char state = stations[s].charAt(e);
        checks.add(
            new Check(
                "e" + e,
                "m",
                "S" + s,
                "XX.S" + s + "..HHZ",
                Instant.ofEpochSecond(100 + 10L * e),
                Instant.EPOCH,
                0.9,
                state == 'c' ? 0.5 : 0,
                0.01,
                0.05,
                state == 'c' ? Check.CLOCK : Check.CLEAN,
                state == 'r'));
      }
    }
    return Fault.among(checks).stream()
        .filter(Fault::confirmed)
        .map(fault -> fault.station() + " " + fault.kind())
        .toList();
  }

  @Test
  void aFaultNeedsThreeRepeatsInARow() {
    assertThat(confirmed("..cc......", "...rr.....")).isEmpty();
    assertThat(confirmed("..ccc.....", ".....rrr..")).containsExactly("S0 clock", "S1 reversed");
  }

  @Test
  void whatComesAndGoesIsAnotherPatchOfSources() {
    assertThat(confirmed(".c..ccc..c.c..cc..", "r..rrr..r..rr...r.")).isEmpty();
  }

  @Test
  void stationsThatReverseTogetherOrAlwaysShowAnotherMechanism() {
    assertThat(confirmed("..rrrr....", "..rrrr....", "..........")).isEmpty();
    assertThat(confirmed("rrrrrrrrrr", "..........")).isEmpty();
  }
}
