package org.reprise.catalog.trust;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.relocate.Robust;
import org.reprise.catalog.time.TimeSpan;

/** What it costs a candidate that stations were working, should have seen it, and did not. */
final class Misses {
  /** The significance at which a station triggers half of the time. */
  private static final double TRIGGER_SIGMAS = 5.5;

  /**
   * However clear the signal, a station misses this often: its waveform differs, or a screen errs.
   */
  private static final double LEAST_MISS = 0.2;

  /** The event may be smaller than its arrivals say, since noise helped them over the threshold. */
  private static final double[] SIZES = {1, 0.85, 0.7, 0.55, 0.4};

  private Misses() {}

  /** In units of evidence, from 0 up. A network sum has counted its silent stations already. */
  static double cost(Candidate candidate, Survey survey) {
    Map<String, Double> strengths = survey.strengths(candidate.masterId());
    Map<String, Double> seen = new HashMap<>();
    candidate
        .matches()
        .forEach(match -> seen.merge(match.station(), match.fit().sigmas(), Math::max));
    double[] ratios =
        seen.keySet().stream()
            .filter(strengths::containsKey)
            .mapToDouble(
                station -> seen.getOrDefault(station, 0.0) / strengths.getOrDefault(station, 1.0))
            .toArray();
    if (candidate.isSummed() || ratios.length == 0) {
      return 0;
    }
    double size = Robust.median(ratios);
    double best = Collections.max(seen.values());
    double[] expected =
        strengths.entrySet().stream()
            .filter(
                path ->
                    !seen.containsKey(path.getKey())
                        && wasWorking(path.getKey(), candidate, survey))
            .mapToDouble(path -> Math.min(best, size * path.getValue()))
            .toArray();
    double squares = seen.values().stream().mapToDouble(sigmas -> sigmas * sigmas).sum();
    double cost = Double.POSITIVE_INFINITY;
    for (double share : SIZES) {
      double own = squares * (1 - share) * (1 - share) / 2;
      for (double sigmas : expected) {
        own -=
            Math.log(
                LEAST_MISS
                    + (1 - LEAST_MISS) / (1 + Math.exp(1.7 * (share * sigmas - TRIGGER_SIGMAS))));
      }
      cost = Math.min(cost, own);
    }
    return cost;
  }

  private static boolean wasWorking(String station, Candidate candidate, Survey survey) {
    long micros =
        candidate.originMicros()
            + Math.round(1e6 * survey.travelSeconds(candidate.masterId(), station, "P").orElse(0));
    return survey
        .uptime()
        .spanAt(station, micros)
        .filter(span -> span.contains(1000 * micros + TimeSpan.nanos(survey.templateSeconds())))
        .isPresent();
  }
}
