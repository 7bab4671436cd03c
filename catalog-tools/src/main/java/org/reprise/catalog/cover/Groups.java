package org.reprise.catalog.cover;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Numbered things, joined in pairs into groups (union-find). */
public final class Groups {
  private final int[] parent;

  public Groups(int count) {
    parent = IntStream.range(0, count).toArray();
  }

  public void join(int a, int b) {
    int first = root(a);
    int second = root(b);
    parent[Math.max(first, second)] = Math.min(first, second);
  }

  private int root(int member) {
    while (parent[member] != member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  }

  /** The groups, the largest first, each in ascending order. */
  public List<int[]> largestFirst() {
    return IntStream.range(0, parent.length)
        .boxed()
        .collect(Collectors.groupingBy(this::root, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(members -> members.stream().mapToInt(i -> i).toArray())
        .sorted(Comparator.comparingInt(members -> -members.length))
        .toList();
  }
}
