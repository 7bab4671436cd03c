package org.reprise.catalog.associate;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * How much likelier a candidate is as a repeat than as something else, in natural logarithms. In
 * normal noise, one more unit is e times rarer.
 *
 * @param againstNoise the alternative is noise
 * @param againstSignals the alternative is an unrelated signal that has reached the same stations
 */
public record Evidence(double againstNoise, double againstSignals) implements Serializable {
  /** Unrelated signals fill a small share of the time: about e to the minus this. */
  public static final double RARITY_OF_SIGNALS = 6;

  /**
   * Up to this many, each station that a signal reaches within a network sum's tolerance narrows
   * down where it came from.
   */
  private static final int STATIONS_TO_LOCATE = 4;

  /** Peaks are timed to about this share of a cycle. */
  private static final double FINEST_TIMING = 0.1;

  /** What a further arrival costs, for the chances that its station had, if it is a cycle off. */
  private static final double COST_OF_AN_ARRIVAL = 3;

  /** How far the best station may outweigh the second, where one is not enough. */
  private static final double MOST_LEAD = 12;

  /**
   * The same against signals, since at one station an unrelated source can truly look like the
   * master.
   */
  private static final double MOST_SHAPE_LEAD = 4;

  /** The same for a network sum, against all the others and in its standard deviations. */
  private static final double MOST_LEAD_SIGMAS = 1.5;

  public static Evidence of(Candidate candidate, AssociationRules rules) {
    Fit.Network network = candidate.matches().get(0).fit().network();
    if (network == null) {
      return joined(candidate, rules);
    }
    double shares = 0;
    Map<String, Double> byStation = new HashMap<>();
    for (Match match : candidate.matches()) {
      double share = Objects.requireNonNull(match.fit().network()).share();
      shares += share;
      byStation.merge(match.station(), share, Double::sum);
    }
    double best = Collections.max(byStation.values());
    double lead = rules.minStations() > 1 ? Math.max(0, 2 * best - shares - MOST_LEAD_SIGMAS) : 0;
    double sigmas = network.rest() + shares;
    Evidence summed =
        new Evidence(ofSigmas(sigmas - lead), ofSigmas(sigmas - Math.max(lead, network.chance())));
    if (byStation.size() > 2) {
      return summed;
    }
    // The sum holds strong arrivals down so that no glitch makes an event. With so few stations
    // that would hold down every event.
    Evidence joined = joined(candidate, rules);
    return new Evidence(
        Math.max(joined.againstNoise, summed.againstNoise),
        Math.max(joined.againstSignals, summed.againstSignals));
  }

  private static double ofSigmas(double sigmas) {
    return sigmas > 0 ? sigmas * sigmas / 2 : 0;
  }

  private static Evidence joined(Candidate candidate, AssociationRules rules) {
    return new Evidence(
        joined(candidate, rules, Fit::sigmas, MOST_LEAD),
        joined(candidate, rules, Fit::shapeSigmas, MOST_SHAPE_LEAD));
  }

  /**
   * The best arrival counts whole. Each other pays for the peaks that noise has within its distance
   * from that one in time.
   */
  private static double joined(
      Candidate candidate, AssociationRules rules, ToDoubleFunction<Fit> sigmas, double mostLead) {
    Match anchor =
        Collections.max(
            candidate.matches(),
            Comparator.comparingDouble(match -> sigmas.applyAsDouble(match.fit())));
    double own = 0;
    double others = 0;
    for (Match match : candidate.matches()) {
      double peaks =
          2e-6 * Math.abs(match.originMicros() - anchor.originMicros()) * rules.signalHz();
      double evidence = ofSigmas(sigmas.applyAsDouble(match.fit()));
      double worth =
          match.equals(anchor)
              ? evidence
              : Math.max(0, evidence - COST_OF_AN_ARRIVAL - Math.log(FINEST_TIMING + peaks));
      if (match.station().equals(anchor.station())) {
        own += worth;
      } else {
        others += worth;
      }
    }
    return others + (rules.minStations() > 1 ? Math.min(own, others + mostLead) : own);
  }

  /** Against whichever alternative fits better, where no other event is known to be there. */
  public double overall(Candidate candidate) {
    return Math.min(againstNoise, againstSignals + RARITY_OF_SIGNALS * rarity(candidate));
  }

  /**
   * In multiples of that of any signal. One that distant stations all record is rarer than one that
   * a single station does.
   */
  private static double rarity(Candidate candidate) {
    int stations = candidate.stationCount();
    return candidate.isSummed() ? Math.min(STATIONS_TO_LOCATE, stations) : stations > 1 ? 1.5 : 1;
  }
}
