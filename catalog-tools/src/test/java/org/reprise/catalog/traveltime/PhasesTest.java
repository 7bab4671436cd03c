package org.reprise.catalog.traveltime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.reprise.catalog.event.Pick;

class PhasesTest {
  @Test
  void tellsFirstArrivalsFromLaterOnes() {
    assertThat(
            List.of(
                "P", "p", "Pn", "PN", "pn", "Pg", "Pb", "P*", "PKP", "PKPdf", "pkp", "PKIKP",
                "Pdiff"))
        .allMatch(Phases::isFirstP);
    assertThat(List.of("pP", "PP", "sP", "PcP", "pPKP", "PKKP", "PKPPKP", "PmP", "S", ""))
        .noneMatch(Phases::isFirstP);
  }

  @Test
  void prefersTheExactNameThenTheEarliestOfTheFamily() {
    List<Pick> picks =
        List.of(pick("pP", 1), pick("Pn", 4), pick("Pg", 3), pick("SG", 9), pick("ScS", 8));
    assertThat(Phases.pickFor("Pn", picks)).contains(pick("Pn", 4));
    assertThat(Phases.pickFor("P", picks)).contains(pick("Pg", 3));
    assertThat(Phases.pickFor("Sn", picks)).contains(pick("SG", 9));
    assertThat(Phases.pickFor("PP", picks)).isEmpty();
    assertThat(Phases.pickFor("Lg", picks)).isEmpty();
  }

  private static Pick pick(String phase, int seconds) {
    return new Pick("a", "ARCES", phase, Instant.ofEpochSecond(seconds));
  }
}
