package org.reprise.catalog.relocate;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses a few partners for each event, so that the pairs grow only as the events do. */
public final class Pairing {
  /** What the choice looks at in an event. */
  public record Repeat(String masterId, boolean isMaster, double ccSum) {}

  private Pairing() {}

  /**
   * Pairs of event numbers, each once. Half of an event's partners are the best-correlated events
   * of its master, which have the least noise; the others are those next in time, which tend to be
   * nearest.
   */
  public static Set<List<Integer>> of(List<Repeat> events, int partners) {
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    for (List<Integer> own :
        IntStream.range(0, events.size())
            .filter(e -> !events.get(e).isMaster())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    e -> events.get(e).masterId(), TreeMap::new, Collectors.toList()))
            .values()) {
      List<Integer> best =
          own.stream()
              .sorted(Comparator.comparingDouble(e -> -events.get(e).ccSum()))
              .limit(partners / 2)
              .toList();
      for (int i = 0; i < own.size(); i++) {
        int event = own.get(i);
        Stream.concat(
                best.stream(),
                own.subList(i + 1, Math.min(own.size(), i + 1 + partners - partners / 2)).stream())
            .forEach(other -> add(pairs, event, other));
      }
    }
    return pairs;
  }

  public static void add(Set<List<Integer>> pairs, int a, int b) {
    if (a != b) {
      pairs.add(List.of(Math.max(a, b), Math.min(a, b)));
    }
  }
}
