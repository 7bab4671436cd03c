package org.reprise.catalog.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.reprise.catalog.geo.GeoPoint;

class ComparisonTest {
  private static CatalogEvent at(String id, double seconds) {
    return new CatalogEvent(
        id, Instant.ofEpochMilli(Math.round(1000 * seconds)), new GeoPoint(0, 0), 0, null);
  }

  @Test
  void pairsOneToOneAndTheNearestFirst() {
    Comparison comparison =
        new Comparison(
            Reference.of(List.of(at("a", 10), at("b", 13), at("missed", 50), at("c", 80)), 4, 10));
    List.of(at("second", 11), at("first", 10.1), at("twice", 82), at("once", 80.5), at("new", 30))
        .forEach(comparison::add);
    Comparison.Result result = comparison.result();
    assertThat(result.detections()).containsExactlyInAnyOrder("first", "second", "once");
    assertThat(result.found().stream()).containsExactly(0, 1, 3);
  }
}
