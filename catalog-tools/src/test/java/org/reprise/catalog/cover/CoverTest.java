package org.reprise.catalog.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;

class CoverTest {
  /** Clusters on a pole, on the date line and elsewhere, with some epicentres repeated. */
  private static List<GeoPoint> points(int count) {
    Random random = new Random(count);
    List<GeoPoint> centres =
        List.of(new GeoPoint(89.9, 0), new GeoPoint(-17, 179.9), new GeoPoint(40, -120));
    List<GeoPoint> points = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      points.add(
          i % 10 == 9
              ? points.get(i / 2)
              : centres.get(i % 3).moved(60 * random.nextGaussian(), 60 * random.nextGaussian()));
    }
    return points;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 17, 700})
  void pairsAndNearestNeighboursEqualADirectCount(int count) {
    List<GeoPoint> points = points(count);
    double[] radiiKm = {0.001, 10, 50, 9000, 20_016};
    long[] direct = new long[radiiKm.length];
    double[] nearestKm = new double[count];
    Arrays.fill(nearestKm, Double.POSITIVE_INFINITY);
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        double km = points.get(a).distanceKm(points.get(b));
        Arrays.setAll(direct, r -> direct[r] + (km <= radiiKm[r] ? 1 : 0));
        nearestKm[a] = Math.min(nearestKm[a], km);
        nearestKm[b] = Math.min(nearestKm[b], km);
      }
    }
    SphereTree tree = SphereTree.of(points);
    long[] counted = new long[radiiKm.length];
    for (int share = 0; share < 3; share++) {
      long[] own = PairCounts.share(tree, radiiKm, share, 3);
      Arrays.setAll(counted, r -> counted[r] + own[r]);
    }
    assertThat(counted).isEqualTo(direct);
    assertThat(Arrays.stream(tree.nearestKm()).map(km -> Math.min(km, 1e9)).toArray())
        .containsExactly(
            Arrays.stream(nearestKm).map(km -> Math.min(km, 1e9)).toArray(), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 700})
  void mastersReachEveryEventAndTheMostUsefulComeFirst(int count) {
    List<GeoPoint> points = points(count);
    Set<Integer> reached = new HashSet<>();
    List<Integer> gains = new ArrayList<>();
    for (int master : Discs.masters(points, new Random(1).doubles(count, 0.2, 1).toArray(), 30)) {
      int before = reached.size();
      IntStream.range(0, count)
          .filter(i -> points.get(i).distanceKm(points.get(master)) <= 30)
          .forEach(reached::add);
      gains.add(reached.size() - before);
    }
    assertThat(reached).hasSize(count);
    assertThat(gains).isSortedAccordingTo(Comparator.reverseOrder()).doesNotContain(0);
  }

  @Test
  void aSetThatLaterChoicesCoverIsDropped() {
    assertThat(GreedyCover.of(new int[][] {{1, 2, 3, 4}, {0, 1, 2}, {3, 4, 5}, {}}, 7))
        .containsExactly(1, 2);
  }

  @Test
  void aWellRecordedEventOfModerateSizeIsPreferred() {
    Merit merit = new Merit(5, 20);
    DoubleFunction<CatalogEvent> sized =
        m -> new CatalogEvent("e", Instant.EPOCH, new GeoPoint(0, 0), 0, m);
    assertThat(merit.weight(sized.apply(5), 30))
        .isGreaterThan(merit.weight(sized.apply(5), 5))
        .isGreaterThan(merit.weight(sized.apply(7.5), 30))
        .isGreaterThan(merit.weight(sized.apply(3), 30));
  }
}
