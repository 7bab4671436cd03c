package org.reprise.jobs.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A run's events against the planted ones, matched one to one within 3 s of origin time.
 *
 * @param found planted events that were reported, masters included
 * @param missed planted events that were not
 * @param falseEvents reports that match nothing planted, second reports of one event included
 * @param foundBelowNoise of the found, those whose single-trace signal-to-noise is below 1
 * @param falseFromDecoys of the false events, those at the time of a decoy set
 */
public record DemoScore(
    int found, int missed, int falseEvents, int foundBelowNoise, int falseFromDecoys) {

  private static final Duration TOLERANCE = Duration.ofSeconds(3);

  public static DemoScore of(DemoArchive archive, List<Instant> foundOriginTimes) {
    List<Instant> unmatched = new ArrayList<>(foundOriginTimes);
    int found = 0;
    int belowNoise = 0;
    // Planted events are minutes apart, so no two compete for one report.
    for (Planted event : archive.planted()) {
      Optional<Instant> match =
          unmatched.stream()
              .filter(time -> agree(time, event.originTime()))
              .min(Comparator.naturalOrder());
      if (match.isPresent()) {
        unmatched.remove(match.get());
        found++;
        belowNoise += event.snr() < 1 ? 1 : 0;
      }
    }
    long fromDecoys =
        unmatched.stream()
            .filter(time -> archive.decoys().stream().anyMatch(d -> agree(time, d.originTime())))
            .count();
    return new DemoScore(
        found, archive.planted().size() - found, unmatched.size(), belowNoise, (int) fromDecoys);
  }

  private static boolean agree(Instant a, Instant b) {
    return Duration.between(a, b).abs().compareTo(TOLERANCE) <= 0;
  }
}
