package org.reprise.catalog.trust;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.reprise.catalog.associate.Match;

/** When sure events reached each station, and how long their signals last. */
final class Onsets {
  /** A match as loud as an event can be part of it for this many templates. */
  private static final int CODA_TEMPLATES = 6;

  /**
   * A coda falls as the square of time, so a quieter match can be part of it for longer: up to this
   * factor.
   */
  private static final int MOST_STRETCH = 10;

  /**
   * {@code loudness} is log10 of the amplitude over the station's noise, but for a constant; NaN if
   * unknown.
   */
  private record Onset(double evidence, double loudness) {}

  private final Survey survey;
  private final long templateMicros;
  private final Map<String, NavigableMap<Long, Onset>> byStation = new HashMap<>();

  Onsets(Survey survey) {
    this.survey = survey;
    this.templateMicros = Math.round(1e6 * survey.templateSeconds());
  }

  void add(Match match, double evidence) {
    add(match.station(), match.arrivalMicros(), new Onset(evidence, loudness(match)));
  }

  void add(String station, long micros, double evidence) {
    add(station, micros, new Onset(evidence, Double.NaN));
  }

  private void add(String station, long micros, Onset onset) {
    byStation
        .computeIfAbsent(station, name -> new TreeMap<>())
        .merge(micros, onset, BinaryOperator.maxBy(Comparator.comparingDouble(Onset::evidence)));
  }

  private double loudness(Match match) {
    return match.rm()
        + Math.log10(survey.strengths(match.masterId()).getOrDefault(match.station(), Double.NaN));
  }

  private Stream<Map.Entry<Long, Onset>> around(
      Match match, long beforeMicros, long afterMicros, double leastEvidence) {
    return byStation
        .getOrDefault(match.station(), Collections.emptyNavigableMap())
        .subMap(match.arrivalMicros() - beforeMicros, match.arrivalMicros() + afterMicros)
        .entrySet()
        .stream()
        .filter(onset -> onset.getValue().evidence >= leastEvidence);
  }

  boolean haveOneNear(Match match, long micros, double leastEvidence) {
    return around(match, micros, micros, leastEvidence).findAny().isPresent();
  }

  /**
   * Whether a match's window holds the onset or the coda of an event with at least some evidence.
   */
  boolean haveSignalAt(Match match, double leastEvidence) {
    long coda = CODA_TEMPLATES * templateMicros;
    double own = loudness(match);
    return around(match, MOST_STRETCH * coda, templateMicros, leastEvidence)
        .anyMatch(
            onset -> {
              long after = match.arrivalMicros() - onset.getKey();
              return after <= coda
                  || after <= coda * Math.pow(10, (onset.getValue().loudness - own) / 2);
            });
  }
}
