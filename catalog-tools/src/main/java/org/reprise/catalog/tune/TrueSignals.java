package org.reprise.catalog.tune;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.reprise.catalog.associate.Match;

/**
 * Finds what true events put into a scan with reversed templates, which should hold none. Left in,
 * it would be counted as false, and the more so the more a scan finds.
 */
public final class TrueSignals {
  /**
   * A signal fits its own template back to front about half as well. Noise peaks are more alike
   * than this.
   */
  private static final double STRONGER = 1.4;

  private TrueSignals() {}

  /**
   * Tells which matches of reversed templates at a station are echoes of its far stronger real
   * arrivals: those on the same signal, and those of the same master within a template's length.
   */
  public static Predicate<Match> echoesOf(
      List<Match> real, double sameSignalSeconds, double templateSeconds) {
    NavigableMap<Long, List<Match>> byTime =
        real.stream()
            .collect(
                Collectors.groupingBy(Match::arrivalMicros, TreeMap::new, Collectors.toList()));
    long reach = Math.round(1e6 * Math.max(sameSignalSeconds, templateSeconds));
    return reversed ->
        byTime
            .subMap(reversed.arrivalMicros() - reach, reversed.arrivalMicros() + reach)
            .values()
            .stream()
            .flatMap(List::stream)
            .anyMatch(
                near ->
                    Math.abs(near.cc()) >= STRONGER * Math.abs(reversed.cc())
                        && (near.masterId().equals(reversed.masterId())
                            || Math.abs(near.arrivalMicros() - reversed.arrivalMicros())
                                <= 1e6 * sameSignalSeconds));
  }
}
