package org.reprise.catalog.station;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.reprise.catalog.geo.GeoPoint;

/** Finds the sensors that plainly form arrays. */
public final class Clusters {
  /** Sites this close belong together whatever their codes. */
  private static final double NEIGHBOUR_KM = 3;

  /** Sites whose codes begin alike belong together up to here, as at Graefenberg and NORSAR. */
  private static final double KINDRED_KM = 30;

  /** NORSAR, the largest array, was about 100 km across. Anything wider is a network. */
  public static final double WIDEST_KM = 120;

  private static final int SHARED_LETTERS = 2;

  /**
   * Fewer neighbours with unrelated codes are rather one site under several names, or a dense spot
   * in a network.
   */
  private static final int FEWEST_UNRELATED = 6;

  private Clusters() {}

  /**
   * Groups of three or more sites, each under a name made from its codes. A group wider than the
   * limit is a network, and no part of it counts.
   */
  public static SortedMap<String, List<String>> find(Map<String, GeoPoint> sites, double widestKm) {
    SortedMap<String, List<String>> arrays = new TreeMap<>();
    TreeMap<String, GeoPoint> free = new TreeMap<>(sites);
    while (!free.isEmpty()) {
      List<Map.Entry<String, GeoPoint>> group = new ArrayList<>(List.of(free.pollFirstEntry()));
      for (int i = 0; i < group.size(); i++) {
        Map.Entry<String, GeoPoint> member = group.get(i);
        List<Map.Entry<String, GeoPoint>> linked =
            free.entrySet().stream()
                .filter(other -> linked(member, other, widestKm))
                .map(Map.Entry::copyOf)
                .toList();
        linked.forEach(other -> free.remove(other.getKey()));
        group.addAll(linked);
      }
      List<String> codes = group.stream().map(Map.Entry::getKey).sorted().toList();
      String prefix = sharedPrefix(codes.get(0), codes.get(codes.size() - 1));
      if (isArray(group.stream().map(Map.Entry::getValue).toList(), widestKm)
          && (!prefix.isEmpty() || codes.size() >= FEWEST_UNRELATED)) {
        arrays.put(
            prefix.length() < SHARED_LETTERS || arrays.containsKey(prefix)
                ? codes.get(0) + "_ARRAY"
                : prefix,
            codes);
      }
    }
    return arrays;
  }

  /** Whether sites are enough, and close enough, to be an array rather than a network. */
  public static boolean isArray(List<GeoPoint> sites) {
    return isArray(sites, WIDEST_KM);
  }

  private static boolean isArray(List<GeoPoint> sites, double widestKm) {
    return sites.stream().distinct().count() >= 3
        && sites.stream()
            .allMatch(
                a ->
                    sites.stream().allMatch(b -> a.distanceKm(b) <= Math.min(widestKm, WIDEST_KM)));
  }

  private static boolean linked(
      Map.Entry<String, GeoPoint> a, Map.Entry<String, GeoPoint> b, double widestKm) {
    boolean kindred = sharedPrefix(a.getKey(), b.getKey()).length() >= SHARED_LETTERS;
    return a.getValue().distanceKm(b.getValue())
        <= Math.min(widestKm, kindred ? KINDRED_KM : NEIGHBOUR_KM);
  }

  private static String sharedPrefix(String a, String b) {
    int differ = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    return differ < 0 ? a : a.substring(0, differ);
  }
}
