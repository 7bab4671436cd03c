package org.reprise.catalog.traveltime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import edu.sc.seis.TauP.Arrival;
import edu.sc.seis.TauP.DistanceRay;
import edu.sc.seis.TauP.SeismicPhase;
import edu.sc.seis.TauP.SeismicPhaseFactory;
import edu.sc.seis.TauP.TauModelException;
import edu.sc.seis.TauP.TauModelLoader;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TravelTimesTest {
  // From ObsPy's TauPyModel("ak135"); the last four are distance over speed.
  @ParameterizedTest
  @CsvSource({
    "P, 0.5, 10, 9.73, 0.1696",
    "Pn, 5, -2, 76.27, 0.1236",
    "P, 40, 0, 456.41, 0.0747",
    "Pn, 60, 600, 549.88, 0.0593",
    "P, 110, 0, 871.48, 0.0400",
    "P, 170, 33, 1204.16, 0.0052",
    "Sn, 5, 0, 134.76, 0.2217",
    "S, 40, 0, 822.92, 0.1347",
    "S, 95, 0, 1441.38, 0.0481",
    "pP, 50, 100, 547.93, 0.0687",
    "PcP, 40, 0, 581.59, 0.0287",
    "Pg, 3, 0, 57.51, 0.1724",
    "Sg, 12, 0, 385.65, 0.2890",
    "Lg, 10, 15, 317.70, 0.2857",
    "Rg, 1, 0, 37.06, 0.3333"
  })
  void matchesOutsideValues(
      String phase, double degrees, double depthKm, double seconds, double slowness) {
    Prediction prediction = TravelTimes.predict(phase, degrees, depthKm).orElseThrow();
    assertThat(prediction.travelSeconds()).isCloseTo(seconds, within(0.03));
    assertThat(prediction.slownessSPerKm()).isCloseTo(slowness, within(3e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"P", "Pn", "Pdiff", "PKP", "PKIKP", "s", "S", "SKS", "pP", "PP", "PKKP"})
  void interpolatesAsWellAsTauPShoots(String name) throws TauModelException {
    for (int depthKm : new int[] {1, 25, 410}) {
      SeismicPhase phase =
          SeismicPhaseFactory.createPhase(name, TauModelLoader.load("ak135").depthCorrect(depthKm));
      Curve curve = Curve.of(phase);
      for (double degrees = 0.005; degrees < 180; degrees = Math.min(degrees * 2, degrees + 7.3)) {
        OptionalDouble shot =
            DistanceRay.ofDegrees(degrees).calculate(phase).stream()
                .mapToDouble(Arrival::getTime)
                .min();
        Optional<Prediction> ours = curve.earliestAt(degrees);
        assertThat(ours.map(Prediction::travelSeconds).orElse(-1.0))
            .as("%s degrees from %d km", degrees, depthKm)
            .isCloseTo(shot.orElse(-1), within(0.01));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"P", "S", "Pg", "Sg"})
  void reachesEveryDistanceFromAnyThread(String phase) {
    IntStream.of(0, 1, 20, 21, 34, 35, 36, 210, 660, 700)
        .parallel()
        .forEach(
            depthKm -> {
              double[] seconds =
                  IntStream.rangeClosed(0, 1800)
                      .mapToDouble(
                          i ->
                              TravelTimes.predict(phase, i / 10.0, depthKm)
                                  .orElseThrow()
                                  .travelSeconds())
                      .toArray();
              // Near 145 degrees the caustic of PKP comes in ahead of PKIKP.
              assertThat(Arrays.copyOf(seconds, 1400)).isSorted();
            });
  }

  @Test
  void knowsPhasesByName() {
    assertThat(List.of("P", "Lg", "sP", "PcP", "PKiKP", "Pdiff", "4kmps"))
        .allMatch(TravelTimes::knows);
    assertThat(List.of("", " ", "Q", "LR", "first", "P,S", "Pc", "P^", "12", "kmps", "K", "(P)"))
        .noneMatch(TravelTimes::knows);
  }

  @Test
  void predictsNothingWhereThereIsNoRay() {
    assertThat(TravelTimes.predict("PcP", 150, 0)).isEmpty();
    assertThat(TravelTimes.predict("pP", 50, 0)).isEmpty();
    assertThat(TravelTimes.predict("Q", 50, 0)).isEmpty();
  }
}
