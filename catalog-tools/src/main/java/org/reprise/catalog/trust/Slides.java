package org.reprise.catalog.trust;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.primes.Primes;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Candidates;
import org.reprise.catalog.associate.Evidence;
import org.reprise.catalog.associate.Match;

/**
 * Moves each station's arrivals by its own time, so that only chance can make them agree. Slide k
 * moves station r by k r steps, modulo a prime: no two stations then keep their timing, nor have
 * the same in two slides. An arrival wraps around within the span in which its station worked, so
 * the same stations work at each time as before.
 *
 * @param rules those of the scan, so that the slides are the same under any others
 * @param count how many rate the events
 */
public record Slides(AssociationRules rules, int count) implements Serializable {
  /** Short steps keep a station's noisy hours beside those of the others. */
  private static final double LONGEST_STEP_SECONDS = 60;

  private static final int MOST = 20;

  /** Masters times slides. A large bank has background enough in one. */
  private static final int WANTED = 200;

  public static Slides forBank(AssociationRules rules, long masters) {
    AssociationRules anyPair =
        new AssociationRules(
            2, rules.windowSeconds(), Double.POSITIVE_INFINITY, 360, 0, true, rules.signalHz(), 0);
    return new Slides(anyPair, (int) Math.max(1, Math.min(MOST, WANTED / Math.max(1, masters))));
  }

  /**
   * Of all one master's arrivals, those of its sure events. Slid, they would pass for noise, and
   * the more so the more a scan finds.
   */
  public Set<Match> signals(List<Match> all, Survey survey) {
    double sure = survey.chanceEvidence(86_400);
    return Candidates.form(all, rules).stream()
        .filter(candidate -> Evidence.of(candidate, rules).againstNoise() > sure)
        .flatMap(candidate -> candidate.matches().stream())
        .collect(Collectors.toSet());
  }

  /**
   * Gives a match of some day as it is in a slide from 1 on; empty if it is not known when its
   * station worked.
   */
  public Function<Match, Optional<Match>> mover(int slide, long day, Uptime uptime) {
    List<String> stations = uptime.stationsOn(day);
    int prime = Primes.nextPrime(Math.max(stations.size(), Math.max(MOST, slide) + 1));
    return match ->
        uptime
            .spanAt(match.station(), match.arrivalMicros())
            .map(
                span -> {
                  long from = span.fromNanos() / 1000;
                  long length = Math.max(1, span.toNanos() / 1000 - from);
                  long step =
                      Math.round(
                          Math.max(
                              3.0 * rules.windowMicros(),
                              Math.min(1e6 * LONGEST_STEP_SECONDS, (double) length / prime)));
                  long by =
                      step
                          * Math.floorMod(
                              (long) slide * Collections.binarySearch(stations, match.station()),
                              prime);
                  return match.later(
                      from
                          + Math.floorMod(match.arrivalMicros() + by - from, length)
                          - match.arrivalMicros());
                });
  }
}
