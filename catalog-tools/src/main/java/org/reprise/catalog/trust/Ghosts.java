package org.reprise.catalog.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Evidence;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.geo.GeoPoint;

/**
 * Rejects matches that the signal of a stronger event explains. Such a match is loud, so it stands
 * out of the noise, but its waveform fits no better than any would. A second event seconds after
 * the first does fit, and stays.
 */
final class Ghosts {
  /**
   * A match whose evidence against signals is this share of that against noise lies on no signal.
   */
  private static final double QUIET_SHARE = 0.9;

  /** Masters this far apart, per second of the association window, can see one event. */
  private static final double NEAR_KM_PER_S = 25;

  private final AssociationRules rules;
  private final Survey survey;
  private final long templateMicros;
  private final Onsets onsets;
  private final Onsets predicted;
  private final NavigableMap<Long, List<Candidate>> origins = new TreeMap<>();
  private final List<Ranked> events = new ArrayList<>();

  Ghosts(List<Ranked> settled, AssociationRules rules, Survey survey) {
    this.rules = rules;
    this.survey = survey;
    this.templateMicros = Math.round(1e6 * survey.templateSeconds());
    this.onsets = new Onsets(survey);
    this.predicted = new Onsets(survey);
    for (Ranked ranked : settled.stream().sorted(Ranked.BEST_FIRST).toList()) {
      (rules.byEvidence() && !ranked.candidate().isSelfMatch()
              ? judge(ranked).filter(own -> !isListed(own) && !isSeenElsewhere(own))
              : Optional.of(ranked))
          .filter(own -> !rules.byEvidence() || !isPickedOtherwise(own))
          .ifPresent(this::accept);
    }
  }

  /** The events that are no ghosts, each once. */
  List<Ranked> events() {
    return events;
  }

  private void accept(Ranked event) {
    events.add(event);
    Candidate candidate = event.candidate();
    origins.computeIfAbsent(event.originMicros(), time -> new ArrayList<>()).add(candidate);
    if (event.overall() > survey.sureEvidence()) {
      candidate.matches().forEach(match -> onsets.add(match, event.overall()));
      for (String station : survey.uptime().stationsOn(Uptime.dayOf(event.originMicros()))) {
        if (!survey.strengths(candidate.masterId()).containsKey(station)) {
          survey
              .travelSeconds(candidate.masterId(), station, "P")
              .ifPresent(
                  seconds ->
                      predicted.add(
                          station,
                          event.originMicros() + Math.round(1e6 * seconds),
                          event.overall()));
        }
      }
    }
  }

  /** Empty if the signal of a stronger event explains a candidate. */
  Optional<Ranked> judge(Ranked ranked) {
    if (ranked.candidate().matches().stream()
        .noneMatch(match -> onsets.haveSignalAt(match, ranked.overall()))) {
      return Optional.of(ranked);
    }
    Evidence evidence = ranked.evidence();
    // Chance has few tries within a coda. But at one station, a coda's own echoes can fit.
    double enough =
        survey.sureEvidence()
            - (ranked.candidate().stationCount() > 1 ? Evidence.RARITY_OF_SIGNALS : 0);
    double needed = Math.min(QUIET_SHARE * evidence.againstNoise(), enough);
    return evidence.againstSignals() < needed
        ? Optional.empty()
        : Optional.of(ranked.amidSignals());
  }

  /**
   * The same for a match made by chance. One that rests on an event's signal, or on its side lobe,
   * is no sample of chance.
   */
  Optional<Ranked> judgeChance(Ranked ranked) {
    Match best =
        Collections.max(
            ranked.candidate().matches(),
            Comparator.comparingDouble(match -> match.fit().sigmas()));
    return onsets.haveOneNear(best, templateMicros, ranked.overall())
        ? Optional.empty()
        : judge(ranked);
  }

  /**
   * Whether all its arrivals are the P of a stronger event, at stations where that event's master
   * has no template to claim them.
   */
  private boolean isSeenElsewhere(Ranked ranked) {
    long reach = Math.max(rules.sameSignalMicros(), rules.windowMicros() / 2);
    return ranked.candidate().matches().stream()
        .allMatch(match -> predicted.haveOneNear(match, reach, ranked.overall()));
  }

  /**
   * A master whose picks or predicted times are all early or late finds an event at another time
   * than other masters do. Most of the phases that both have, and at least two, then lie within the
   * association window of each other.
   */
  private boolean isPickedOtherwise(Ranked ranked) {
    Candidate own = ranked.candidate();
    long window = rules.windowMicros();
    return origins
        .subMap(ranked.originMicros() - 2 * window, ranked.originMicros() + 2 * window)
        .values()
        .stream()
        .flatMap(List::stream)
        .filter(
            other ->
                !other.masterId().equals(own.masterId())
                    && (other.isSelfMatch() || !own.isSelfMatch()))
        .anyMatch(
            other -> {
              long[] apart =
                  own.matches().stream()
                      .flatMapToLong(
                          a ->
                              other.matches().stream()
                                  .filter(
                                      b ->
                                          a.station().equals(b.station())
                                              && a.phase().equals(b.phase()))
                                  .mapToLong(b -> Math.abs(a.arrivalMicros() - b.arrivalMicros())))
                      .toArray();
              return 2 * Arrays.stream(apart).filter(micros -> micros <= window).count()
                  > Math.max(2, apart.length);
            });
  }

  /**
   * Neighbouring masters that were recorded at different stations share no signal, and would list
   * one event twice.
   */
  private boolean isListed(Ranked ranked) {
    GeoPoint place = survey.epicentre(ranked.candidate().masterId());
    return origins
        .subMap(
            ranked.originMicros() - rules.sameSignalMicros(),
            true,
            ranked.originMicros() + rules.sameSignalMicros(),
            true)
        .values()
        .stream()
        .flatMap(List::stream)
        .anyMatch(
            other ->
                survey.epicentre(other.masterId()).distanceKm(place)
                    <= NEAR_KM_PER_S * rules.windowSeconds());
  }
}
