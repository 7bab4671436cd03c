package org.reprise.catalog.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;

class InventoryTest {
  private static final ChannelId SHZ = ChannelId.parse("XX.AAA..SHZ");
  private static final Inventory INVENTORY =
      Inventory.of(
          List.of(
              epoch("XX.AAA..SHZ", 1990, 1995, 1, 100),
              epoch("XX.AAA..SHZ", 1995, 2000, 2, 200),
              epoch("XX.AAA..SHZ", 2010, 2020, 3, 300),
              epoch("XX.AAA..SHZ", 2015, 2020, 3, 400),
              epoch("XX.AAA.10.BHZ", 1980, 2020, 4, 500),
              epoch("XX.TWO..SHZ", 1980, 2020, 5, 1),
              epoch("YY.TWO..SHZ", 1980, 2020, 6, 1),
              epoch("XX.ONE..SHZ", 1980, 2020, 7, 1),
              epoch("YY.ONE..SHZ", 1980, 2020, 7, 1)));

  @ParameterizedTest
  @CsvSource({
    "XX.AAA..SHZ, 1994, 1",
    "XX.AAA..SHZ, 1995, 2",
    "XX.AAA..SHZ, 2002, 2",
    "XX.AAA..SHZ, 2008, 3",
    "XX.AAA..SHN, 1994, 1",
    "XX.AAA.10.BHN, 1994, 4",
    ".AAA..SHZ, 1994, 1",
    "YY.TWO..BHZ, 1994, 6",
    "ZZ.ONE..SHZ, 1994, 7",
    "ZZ.TWO..SHZ, 1994,",
    "XX.NONE..SHZ, 1994,"
  })
  void fallsBackForAPosition(String id, int year, Double latitude) {
    assertThat(
            INVENTORY
                .position(ChannelId.parse(id), start(year))
                .map(GeoPoint::latitudeDeg)
                .orElse(null))
        .isEqualTo(latitude);
  }

  @Test
  void neverBorrowsAGain() {
    assertThat(INVENTORY.gain(SHZ, start(1995))).contains(new Gain(200, "m/s"));
    assertThat(INVENTORY.gain(SHZ, start(2000))).isEmpty();
    assertThat(INVENTORY.hasGains(SHZ)).isTrue();
    assertThat(INVENTORY.hasGains(ChannelId.parse("XX.AAA..SHN"))).isFalse();
  }

  @Test
  void theLaterOfOverlappingEpochsWins() {
    assertThat(INVENTORY.gain(SHZ, start(2016))).contains(new Gain(400, "m/s"));
  }

  @Test
  void survivesSerialization() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(INVENTORY);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(((Inventory) in.readObject()).gain(SHZ, start(1991)))
          .contains(new Gain(100, "m/s"));
    }
  }

  @Test
  void openEndsFitMicroseconds() {
    for (Instant end : List.of(ChannelEpoch.OPEN_START, ChannelEpoch.OPEN_END)) {
      assertThat(Times.ofMicros(Times.micros(end))).isEqualTo(end);
    }
  }

  private static ChannelEpoch epoch(String id, int from, int to, double latitude, double gain) {
    return new ChannelEpoch(
        ChannelId.parse(id),
        start(from),
        start(to),
        new GeoPoint(latitude, 0),
        0,
        new Gain(gain, "m/s"));
  }

  private static Instant start(int year) {
    return Times.parse(year + "-01-01");
  }

  @Test
  void anOrdinaryNetworkIsAnArrayOnlyToDistantSources() {
    Map<String, GeoPoint> sites = new TreeMap<>();
    for (int s = 0; s < 9; s++) {
      sites.put("WZ0" + s, new GeoPoint(-43, 170).moved(5 * s, 7 * (s % 3)));
    }
    assertThat(Clusters.find(sites, 30)).isEmpty();
    assertThat(Clusters.find(sites, 2.5)).isEmpty();
    assertThat(Clusters.find(sites, Clusters.WIDEST_KM)).containsOnlyKeys("WZ0");
  }
}
