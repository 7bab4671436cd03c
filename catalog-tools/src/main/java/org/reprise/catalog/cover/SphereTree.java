package org.reprise.catalog.cover;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.catalog.geo.GeoPoint;

/**
 * A k-d tree of epicentres as unit vectors, so that the poles and the date line are no special
 * case. Node n has the children 2n and 2n + 1, and all leaves are equally deep.
 *
 * @param xyz by position in the tree
 * @param ids by position in the tree, the index in the list given
 * @param starts by node, its first position; {@code ends} is one past its last
 * @param boxes by node, the least x, y, z and then the greatest
 */
public record SphereTree(double[] xyz, int[] ids, int[] starts, int[] ends, double[] boxes)
    implements Serializable {
  static final int ROOT = 1;
  private static final int LEAF = 16;

  public static SphereTree of(List<GeoPoint> points) {
    int nodes = 2;
    while (nodes / 2L * LEAF < points.size()) {
      nodes *= 2;
    }
    double[] xyz = new double[3 * points.size()];
    for (int i = 0; i < points.size(); i++) {
      System.arraycopy(points.get(i).unitVector(), 0, xyz, 3 * i, 3);
    }
    SphereTree tree =
        new SphereTree(
            xyz,
            IntStream.range(0, points.size()).toArray(),
            new int[nodes],
            new int[nodes],
            new double[6 * nodes]);
    tree.build(ROOT, 0, points.size());
    return tree;
  }

  /** The square of the chord under an arc, which is how the tree measures. */
  static double chordSquared(double km) {
    double angleRad = km / GeoPoint.EARTH_RADIUS_KM;
    return angleRad >= Math.PI ? Double.MAX_VALUE : Math.pow(2 * Math.sin(angleRad / 2), 2);
  }

  private void build(int node, int from, int to) {
    starts[node] = from;
    ends[node] = to;
    int widest = 0;
    double width = -1;
    for (int axis = 0; axis < 3; axis++) {
      double least = 2;
      double greatest = -2;
      for (int i = from; i < to; i++) {
        least = Math.min(least, xyz[3 * i + axis]);
        greatest = Math.max(greatest, xyz[3 * i + axis]);
      }
      boxes[6 * node + axis] = least;
      boxes[6 * node + 3 + axis] = greatest;
      if (greatest - least > width) {
        width = greatest - least;
        widest = axis;
      }
    }
    if (!isLeaf(node)) {
      int middle = (from + to) >>> 1;
      select(from, to - 1, middle, widest);
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
    }
  }

  /** Hoare's selection, which stays quick when many points are equal. */
  private void select(int low, int high, int rank, int axis) {
    while (low < high) {
      double pivot = xyz[3 * rank + axis];
      int i = low;
      int j = high;
      while (i <= j) {
        while (xyz[3 * i + axis] < pivot) {
          i++;
        }
        while (xyz[3 * j + axis] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }

  private void swap(int i, int j) {
    for (int axis = 0; axis < 3; axis++) {
      double held = xyz[3 * i + axis];
      xyz[3 * i + axis] = xyz[3 * j + axis];
      xyz[3 * j + axis] = held;
    }
    int id = ids[i];
    ids[i] = ids[j];
    ids[j] = id;
  }

  public int size() {
    return ids.length;
  }

  boolean isLeaf(int node) {
    return 2 * node >= starts.length;
  }

  /** The squared chord from a position to the vector at {@code at}. */
  double between(int position, double[] vectors, int at) {
    double x = xyz[3 * position] - vectors[at];
    double y = xyz[3 * position + 1] - vectors[at + 1];
    double z = xyz[3 * position + 2] - vectors[at + 2];
    return x * x + y * y + z * z;
  }

  /**
   * The least squared chord from a node to the box from {@code corners[low]} to {@code
   * corners[high]}.
   */
  double nearest(int node, double[] corners, int low, int high) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double below = boxes[6 * node + axis] - corners[high + axis];
      double above = corners[low + axis] - boxes[6 * node + 3 + axis];
      double gap = below > 0 ? below : above > 0 ? above : 0;
      sum += gap * gap;
    }
    return sum;
  }

  /** Likewise the greatest. */
  double furthest(int node, double[] corners, int low, int high) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double up = boxes[6 * node + 3 + axis] - corners[low + axis];
      double down = corners[high + axis] - boxes[6 * node + axis];
      sum += up > down ? up * up : down * down;
    }
    return sum;
  }

  /**
   * By index in the list given, the distance to the nearest other point; infinite if there is none.
   */
  public double[] nearestKm() {
    double[] km = new double[size()];
    for (int position = 0; position < km.length; position++) {
      double best = nearestOther(ROOT, position, Double.POSITIVE_INFINITY);
      km[ids[position]] =
          Double.isInfinite(best)
              ? best
              : 2 * GeoPoint.EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(best) / 2));
    }
    return km;
  }

  private double nearestOther(int node, int position, double best) {
    int at = 3 * position;
    if (nearest(node, xyz, at, at) >= best) {
      return best;
    }
    if (isLeaf(node)) {
      for (int i = starts[node]; i < ends[node]; i++) {
        best = i == position ? best : Math.min(best, between(i, xyz, at));
      }
      return best;
    }
    int near = position < ends[2 * node] ? 2 * node : 2 * node + 1;
    return nearestOther(near ^ 1, position, nearestOther(near, position, best));
  }
}
