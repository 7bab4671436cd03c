package org.reprise.catalog.trust;

import java.util.Comparator;
import java.util.List;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Conflicts;
import org.reprise.catalog.associate.Evidence;

/**
 * A settled candidate with its evidence, less what the stations that missed it take off.
 *
 * @param overall where no other event is known to be there
 */
public record Ranked(Candidate candidate, long originMicros, Evidence evidence, double overall) {
  static final Comparator<Ranked> BEST_FIRST =
      Comparator.comparing((Ranked ranked) -> !ranked.candidate.isSelfMatch())
          .thenComparingDouble(ranked -> -ranked.overall)
          .thenComparingLong(Ranked::originMicros)
          .thenComparing(ranked -> ranked.candidate.masterId());

  /** Settles the conflicts among candidates, and ranks those that are left. */
  public static List<Ranked> settle(
      List<Candidate> candidates, AssociationRules rules, Survey survey) {
    return (candidates.size() < 2 ? candidates : Conflicts.settle(candidates, rules, survey))
        .stream()
            .map(
                candidate -> {
                  Evidence own = Evidence.of(candidate, rules);
                  double cost = Misses.cost(candidate, survey);
                  Evidence left =
                      new Evidence(own.againstNoise() - cost, own.againstSignals() - cost);
                  return new Ranked(
                      candidate, candidate.originMicros(), left, left.overall(candidate));
                })
            .toList();
  }

  /**
   * Where another event's signal is known to be, it means nothing that a signal seems to come from
   * near the master.
   */
  Ranked amidSignals() {
    return new Ranked(
        candidate,
        originMicros,
        evidence,
        Math.min(overall, evidence.againstSignals() + Evidence.RARITY_OF_SIGNALS));
  }
}
