package org.reprise.catalog.tune;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.primes.Primes;
import org.reprise.catalog.associate.Match;

/**
 * Shifts each station by its own time, so that only chance can make arrivals agree. Trial k moves
 * station r by k r steps, modulo a prime: no two stations then keep their timing, nor have the same
 * in two trials. Shifts wrap around within a span, so that no time is lost at its ends.
 *
 * @param stations sorted
 * @param windowSeconds the widest association window
 */
public record TimeShifts(List<String> stations, int trials, double windowSeconds)
    implements Serializable {
  /** Short steps keep a station's noisy hours beside those of the others. */
  private static final double LONGEST_STEP_SECONDS = 60;

  /**
   * The match in a trial from 1 on. Its origin time lies from {@code fromMicros} up to {@code
   * toMicros}.
   */
  public Match shift(Match match, int trial, long fromMicros, long toMicros) {
    int prime = Primes.nextPrime(Math.max(stations.size(), trials + 1));
    long length = toMicros - fromMicros;
    long step =
        Math.round(
            Math.max(
                3e6 * windowSeconds,
                Math.min(1e6 * LONGEST_STEP_SECONDS, (double) length / prime)));
    long by = step * ((long) trial * Collections.binarySearch(stations, match.station()) % prime);
    return match.later(
        fromMicros
            + Math.floorMod(match.originMicros() + by - fromMicros, length)
            - match.originMicros());
  }
}
