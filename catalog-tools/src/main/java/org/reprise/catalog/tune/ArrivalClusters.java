package org.reprise.catalog.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.reprise.catalog.associate.AssociationRules;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.cover.Groups;

/** Takes apart the arrivals that cannot affect each other, under rules no wider than some. */
public final class ArrivalClusters {
  private ArrivalClusters() {}

  /** Of one master's arrivals, those that have enough stations near them to make an event. */
  public static <T> List<T> viable(
      List<T> arrivals, Function<T, Match> match, AssociationRules widest) {
    List<T> sorted =
        arrivals.stream()
            .sorted(Comparator.comparingLong(a -> match.apply(a).originMicros()))
            .toList();
    long window = widest.windowMicros();
    List<T> viable = new ArrayList<>();
    Map<String, Integer> stations = new HashMap<>();
    for (int first = 0, end = 0, kept = 0; first < sorted.size(); first++) {
      Match opener = match.apply(sorted.get(first));
      for (;
          end < sorted.size()
              && match.apply(sorted.get(end)).originMicros() - opener.originMicros() <= window;
          end++) {
        stations.merge(match.apply(sorted.get(end)).station(), 1, Integer::sum);
      }
      if (stations.size() >= widest.minStations()) {
        viable.addAll(sorted.subList(Math.max(first, kept), end));
        kept = end;
      }
      stations.computeIfPresent(
          opener.station(), (station, count) -> count == 1 ? null : count - 1);
    }
    return viable;
  }

  /** The groups that are linked by a master's origin times or by a station's signals. */
  public static <T> List<List<T>> of(
      List<T> arrivals, Function<T, Match> match, AssociationRules widest) {
    List<Match> matches = arrivals.stream().map(match).toList();
    Groups groups = new Groups(matches.size());
    link(matches, Match::masterId, Match::originMicros, widest.windowMicros(), groups);
    link(matches, Match::station, Match::arrivalMicros, widest.sameSignalMicros(), groups);
    return groups.largestFirst().stream()
        .map(members -> Arrays.stream(members).mapToObj(arrivals::get).toList())
        .toList();
  }

  private static void link(
      List<Match> matches,
      Function<Match, String> key,
      ToLongFunction<Match> micros,
      long reachMicros,
      Groups groups) {
    List<Integer> order =
        IntStream.range(0, matches.size())
            .boxed()
            .sorted(
                Comparator.comparing(
                    matches::get, Comparator.comparing(key).thenComparingLong(micros)))
            .toList();
    for (int i = 1; i < order.size(); i++) {
      Match earlier = matches.get(order.get(i - 1));
      Match later = matches.get(order.get(i));
      if (key.apply(earlier).equals(key.apply(later))
          && micros.applyAsLong(later) - micros.applyAsLong(earlier) <= reachMicros) {
        groups.join(order.get(i - 1), order.get(i));
      }
    }
  }
}
