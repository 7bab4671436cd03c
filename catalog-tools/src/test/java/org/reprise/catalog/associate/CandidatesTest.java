package org.reprise.catalog.associate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.reprise.catalog.associate.Scenes.ONE_STATION;
import static org.reprise.catalog.associate.Scenes.RULES;
import static org.reprise.catalog.associate.Scenes.candidate;
import static org.reprise.catalog.associate.Scenes.match;
import static org.reprise.catalog.associate.Scenes.summary;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CandidatesTest {
  @Test
  void summarisesItsArrivals() {
    Candidate candidate =
        Candidates.form(
                List.of(
                    at('A', 10, 0.5, -1),
                    at('B', 11, -0.25, Double.NaN),
                    at('C', 15, 0.5, -0.5),
                    match("m", 'C', "S", 300, 12, 0.25, 0)),
                RULES)
            .get(0);
    assertThat(candidate.originMicros()).isEqualTo(11_500_000);
    assertThat(candidate.stationCount()).isEqualTo(3);
    assertThat(candidate.ccSum()).isEqualTo(1.5);
    assertThat(candidate.rm()).isEqualTo(-0.5);
    assertThat(candidate.azimuthalGapDeg()).isEqualTo(280);
  }

  @Test
  void originTimesSpanAtMostTheWindow() {
    assertThat(form(at('A', 0), at('B', 3), at('C', 6))).containsExactly("m:ABC");
    assertThat(form(at('A', 0), at('B', 3), at('C', 6.000001))).isEmpty();
  }

  @Test
  void aStationCountsOnce() {
    assertThat(form(at('A', 0), at('A', 5), at('B', 1), match("m", 'B', "S", 300, 1, 0.5, 0)))
        .isEmpty();
  }

  @Test
  void aStationGivesItsStrongestArrival() {
    Match strong = at('A', 5, -0.9, 0);
    assertThat(
            Candidates.form(List.of(at('A', 0), strong, at('B', 1), at('C', 2)), RULES)
                .get(0)
                .matches())
        .hasSize(3)
        .contains(strong);
  }

  @Test
  void anEarlyStrayDoesNotSplitTheBestWindow() {
    assertThat(form(at('A', 0), at('B', 5), at('C', 6), at('D', 7), at('E', 8)))
        .containsExactly("m:BCDE");
  }

  @Test
  void whatIsLeftCanFormAnother() {
    assertThat(
            form(
                at('A', 0), at('B', 0), at('C', 0), at('A', 5), at('B', 5), at('C', 5), at('D', 7)))
        .containsExactly("m:ABC", "m:ABCD");
  }

  @Test
  void dropsAnRmOutlierRatherThanThoseItPullsTheMeanFrom() {
    assertThat(form(at('A', 0, 0.9, 4), at('B', 0), at('C', 0), at('D', 0)))
        .containsExactly("m:BCD");
    assertThat(form(at('A', 0, 0.9, 4), at('B', 0), at('C', 0))).isEmpty();
    assertThat(form(at('A', 0, 0.9, 4), at('A', 5), at('B', 0), at('C', 0)))
        .containsExactly("m:ABC");
  }

  @Test
  void ofTwoThatDisagreeOnRmTheStrongerStays() {
    Match unknown = at('C', 0, 0.5, Double.NaN);
    Match alsoUnknown = at('D', 0, 0.5, Double.NaN);
    assertThat(form(at('A', 0, 0.3, 0.1), at('B', 0, 0.8, 2.3), unknown, alsoUnknown))
        .containsExactly("m:BCD");
    assertThat(form(at('A', 0, 0.8, 0.1), at('B', 0, 0.3, 2.3), unknown, alsoUnknown))
        .containsExactly("m:ACD");
  }

  @Test
  void oneStationMakesAnEventOfEachArrival() {
    assertThat(Candidates.form(List.of(at('A', 0), at('A', 5), at('A', 10)), ONE_STATION))
        .extracting(Candidate::originMicros)
        .containsExactly(0L, 5_000_000L, 10_000_000L);
    assertThat(Candidates.form(List.of(), ONE_STATION)).isEmpty();
  }

  @Test
  void limitsTheAzimuthalGap() {
    AssociationRules rules = new AssociationRules(3, 6, 0.7, 270, 4);
    assertThat(Candidates.form(List.of(at('A', 0), at('B', 0), at('C', 0)), rules)).isEmpty();
    assertThat(Candidates.form(List.of(at('A', 0), at('B', 0), at('D', 0)), rules)).hasSize(1);
  }

  @Test
  void sweepsALongSwarmWithNoSilence() {
    List<Match> matches =
        IntStream.range(0, 90_000)
            .mapToObj(i -> at((char) ('A' + i % 3), (i - i % 3) * 5.0 / 3))
            .toList();
    List<Candidate> formed = Candidates.form(matches, RULES);
    assertThat(formed).hasSize(30_000);
    assertThat(formed.stream().flatMap(c -> c.matches().stream()).distinct().count())
        .isEqualTo(90_000);
  }

  private static List<String> form(Match... matches) {
    return summary(Candidates.form(List.of(matches), RULES));
  }

  private static Match at(char station, double originSeconds) {
    return at(station, originSeconds, 0.5, 0);
  }

  private static Match at(char station, double originSeconds, double cc, double rm) {
    return match("m", station, "P", originSeconds + 100, originSeconds, cc, rm);
  }
}
