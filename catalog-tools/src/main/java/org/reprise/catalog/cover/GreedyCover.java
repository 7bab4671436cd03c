package org.reprise.catalog.cover;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Chooses few sets that cover all that the sets cover. The fewest possible is NP-hard to find. */
public final class GreedyCover {
  /** Numbered sets of numbered elements, and which elements are still open. */
  interface Sets {
    int open(int set);

    void close(int set);

    void members(int set, IntConsumer visitor);
  }

  private record Bid(int set, double worth) {}

  private GreedyCover() {}

  /** Of sets given by their members. */
  public static int[] of(int[][] members, int elements) {
    return choose(
        () -> listed(members), IntStream.range(0, members.length).toArray(), set -> 1, elements);
  }

  private static Sets listed(int[][] members) {
    BitSet closed = new BitSet();
    return new Sets() {
      @Override
      public int open(int set) {
        return (int) Arrays.stream(members[set]).filter(e -> !closed.get(e)).count();
      }

      @Override
      public void close(int set) {
        members(set, closed::set);
      }

      @Override
      public void members(int set, IntConsumer visitor) {
        Arrays.stream(members[set]).forEach(visitor);
      }
    };
  }

  /**
   * Of the sets chosen, each comes before all that would add less. The supplier gives sets with all
   * elements open.
   */
  static int[] choose(
      Supplier<Sets> fresh, int[] candidates, IntToDoubleFunction weight, int elements) {
    Sets sets = fresh.get();
    int[] needed = withoutRedundant(sets, greedy(sets, candidates, weight), elements);
    return greedy(fresh.get(), needed, set -> 1).stream().mapToInt(set -> set).toArray();
  }

  /** Each time the set with the most open elements times its weight. */
  private static List<Integer> greedy(Sets sets, int[] candidates, IntToDoubleFunction weight) {
    PriorityQueue<Bid> bids =
        new PriorityQueue<>(
            Comparator.comparingDouble((Bid bid) -> -bid.worth).thenComparingInt(Bid::set));
    for (int set : candidates) {
      bids.add(new Bid(set, sets.open(set) * weight.applyAsDouble(set)));
    }
    List<Integer> chosen = new ArrayList<>();
    // A set's worth only falls, so a stale bid is a bound, and only the best need be renewed.
    for (Bid best = bids.poll(); best != null; best = bids.poll()) {
      double worth = sets.open(best.set) * weight.applyAsDouble(best.set);
      if (worth > 0 && worth == best.worth) {
        sets.close(best.set);
        chosen.add(best.set);
      } else if (worth > 0) {
        bids.add(new Bid(best.set, worth));
      }
    }
    return chosen;
  }

  /** Later choices may between them cover all of an earlier one. */
  private static int[] withoutRedundant(Sets sets, List<Integer> chosen, int elements) {
    int[] times = new int[elements];
    chosen.forEach(set -> sets.members(set, element -> times[element]++));
    Deque<Integer> kept = new ArrayDeque<>();
    for (int i = chosen.size() - 1; i >= 0; i--) {
      boolean[] needed = {false};
      sets.members(chosen.get(i), element -> needed[0] |= times[element] == 1);
      if (needed[0]) {
        kept.addFirst(chosen.get(i));
      } else {
        sets.members(chosen.get(i), element -> times[element]--);
      }
    }
    return kept.stream().mapToInt(set -> set).toArray();
  }
}
