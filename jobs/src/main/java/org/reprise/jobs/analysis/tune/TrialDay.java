package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Candidates;
import org.reprise.catalog.associate.Conflicts;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.event.Reference;
import org.reprise.catalog.tune.Tally;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.associate.Buckets;

/**
 * One day of origin times in one copy of the run, with what it needs of its neighbours.
 *
 * @param trial {@link #REAL}, {@link #REVERSED}, or the number of a time shift
 * @param clusters groups of arrivals that no other arrival can affect
 */
record TrialDay(int trial, long day, List<List<SweepArrival>> clusters) implements Serializable {
  static final int REAL = 0;
  static final int REVERSED = -1;

  /** All that decides what becomes of a cluster. */
  private record Choice(BitSet passing, AssociationRules rules) {}

  private record Outcome(Tally[] parts, int[] recalled) {}

  /**
   * By point and part. Most clusters come out the same at many points, and are associated once for
   * them all.
   */
  Tally[] tally(List<Settings> points, Truth truth, Timeline timeline) {
    Tally[] tallies = new Tally[2 * points.size()];
    Arrays.fill(tallies, Tally.ZERO);
    List<AssociationRules> rules =
        points.stream().map(point -> Buckets.rules(point.associate())).toList();
    List<Set<Integer>> recalled =
        Stream.<Set<Integer>>generate(HashSet::new).limit(points.size()).toList();
    int[] served =
        IntStream.range(0, points.size())
            .filter(p -> trial == REAL || (trial == REVERSED) == (rules.get(p).minStations() == 1))
            .toArray();
    for (List<SweepArrival> cluster : clusters) {
      Map<Choice, Outcome> known = new HashMap<>();
      for (int p : served) {
        BitSet passing = new BitSet(cluster.size());
        for (int i = 0; i < cluster.size(); i++) {
          passing.set(i, cluster.get(i).passes(points.get(p)));
        }
        if (passing.cardinality() >= rules.get(p).minStations()) {
          Outcome outcome =
              known.computeIfAbsent(
                  new Choice(passing, rules.get(p)),
                  choice -> associate(cluster, choice, truth, timeline));
          tallies[2 * p] = tallies[2 * p].plus(outcome.parts[0]);
          tallies[2 * p + 1] = tallies[2 * p + 1].plus(outcome.parts[1]);
          for (int event : outcome.recalled) {
            recalled.get(p).add(event);
          }
        }
      }
    }
    for (int p : served) {
      for (int event : recalled.get(p)) {
        int at = 2 * p + timeline.partOf(truth.reference().micros()[event]);
        tallies[at] = tallies[at].plus(new Tally(0, 0, 0, 1, 0));
      }
    }
    return tallies;
  }

  private Outcome associate(
      List<SweepArrival> cluster, Choice choice, Truth truth, Timeline timeline) {
    List<Candidate> candidates = new ArrayList<>();
    choice.passing.stream()
        .mapToObj(i -> cluster.get(i).match())
        .collect(Collectors.groupingBy(Match::masterId))
        .values()
        .forEach(own -> candidates.addAll(Candidates.form(own, choice.rules)));
    List<Candidate> events =
        candidates.size() < 2
            ? candidates
            : Conflicts.settle(candidates, choice.rules, truth.geometry());
    Tally[] parts = {Tally.ZERO, Tally.ZERO};
    for (Candidate event : events) {
      if (Buckets.dayOf(event.originMicros()) == day) {
        int part = timeline.partOf(event.originMicros());
        parts[part] = parts[part].plus(count(event, truth));
      }
    }
    // A master always wins its own event, so there it is enough that another master was a
    // candidate.
    return new Outcome(
        parts,
        trial != REAL
            ? new int[0]
            : IntStream.concat(
                    listed(events, truth), listed(candidates, truth).filter(truth.masters()::get))
                .distinct()
                .toArray());
  }

  private Tally count(Candidate event, Truth truth) {
    if (trial > REAL) {
      return new Tally(0, 0, 0, 0, 1);
    }
    boolean self = truth.isSelfMatch(event);
    int fresh = !self && truth.eventOf(event) == Reference.NONE ? 1 : 0;
    return trial == REAL ? new Tally(1, self ? 1 : 0, fresh, 0, 0) : new Tally(0, 0, 0, 0, fresh);
  }

  private IntStream listed(List<Candidate> candidates, Truth truth) {
    return candidates.stream()
        .filter(c -> !truth.isSelfMatch(c))
        .mapToInt(truth::eventOf)
        .filter(
            event ->
                event != Reference.NONE
                    && truth.findable().get(event)
                    && Buckets.dayOf(truth.reference().micros()[event]) == day);
  }
}
