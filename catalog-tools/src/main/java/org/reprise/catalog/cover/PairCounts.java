package org.reprise.catalog.cover;

import java.util.Arrays;

/**
 * Counts the pairs of epicentres within each of some distances, each pair once. Two nodes that lie
 * wholly within or beyond a distance are settled without looking at their points.
 */
public final class PairCounts {
  /** The work is shared out as pairs of the nodes at the level that has this many. */
  private static final int TOP_NODES = 64;

  private final SphereTree tree;
  private final double[] limits;
  private final long[] pairs;

  private PairCounts(SphereTree tree, double[] radiiKm) {
    this.tree = tree;
    this.limits = Arrays.stream(radiiKm).map(SphereTree::chordSquared).toArray();
    this.pairs = new long[limits.length];
  }

  /** One of some shares, which add up to the counts. The radii must ascend. */
  public static long[] share(SphereTree tree, double[] radiiKm, int share, int shares) {
    PairCounts counts = new PairCounts(tree, radiiKm);
    int first = Math.min(TOP_NODES, tree.starts().length / 2);
    int turn = 0;
    for (int a = first; a < 2 * first; a++) {
      for (int b = a; b < 2 * first; b++) {
        if (turn++ % shares == share) {
          counts.add(a, b, 0, radiiKm.length);
        }
      }
    }
    return counts.pairs;
  }

  /** For the radii from {@code low} up to {@code high}; the others are settled. */
  private void add(int a, int b, int low, int high) {
    double nearest = tree.nearest(a, tree.boxes(), 6 * b, 6 * b + 3);
    double furthest = tree.furthest(a, tree.boxes(), 6 * b, 6 * b + 3);
    long size = (long) tree.ends()[a] - tree.starts()[a];
    while (low < high && limits[low] < nearest) {
      low++;
    }
    while (low < high && limits[high - 1] >= furthest) {
      pairs[--high] += a == b ? size * (size - 1) / 2 : size * (tree.ends()[b] - tree.starts()[b]);
    }
    if (low == high) {
      return;
    }
    if (tree.isLeaf(a)) {
      for (int radius = low; radius < high; radius++) {
        pairs[radius] += oneByOne(a, b, limits[radius]);
      }
      return;
    }
    add(2 * a, 2 * b, low, high);
    add(2 * a, 2 * b + 1, low, high);
    add(2 * a + 1, 2 * b + 1, low, high);
    if (a != b) {
      add(2 * a + 1, 2 * b, low, high);
    }
  }

  private long oneByOne(int a, int b, double limit) {
    long count = 0;
    for (int i = tree.starts()[a]; i < tree.ends()[a]; i++) {
      for (int j = a == b ? i + 1 : tree.starts()[b]; j < tree.ends()[b]; j++) {
        // The sign bit, since a branch here would be wrong half of the time.
        count +=
            1 - (Double.doubleToRawLongBits(limit - tree.between(j, tree.xyz(), 3 * i)) >>> 63);
      }
    }
    return count;
  }
}
