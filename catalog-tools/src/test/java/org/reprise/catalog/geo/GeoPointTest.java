package org.reprise.catalog.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class GeoPointTest {
  @Test
  void matchesAnotherProgram() {
    // ObsPy on a sphere, Los Angeles to New York: 0.623585 radians on an initial course of 1.150035
    // radians.
    GeoPoint lax = new GeoPoint(33 + 57 / 60.0, -118.4);
    GeoPoint jfk = new GeoPoint(40 + 38 / 60.0, -(73 + 47 / 60.0));
    assertThat(lax.distanceKm(jfk)).isCloseTo(0.623585 * 6371, within(0.01));
    assertThat(lax.azimuthDeg(jfk)).isCloseTo(Math.toDegrees(1.150035), within(1e-3));
  }

  @Test
  void crossesTheDateLineInEitherConvention() {
    GeoPoint west = new GeoPoint(0, 179.5);
    GeoPoint east = new GeoPoint(0, 180.5);
    assertThat(east).isEqualTo(new GeoPoint(0, -179.5));
    assertThat(west.offsetKm(east).eastKm()).isCloseTo(111.195, within(1e-3));
    assertThat(east.azimuthDeg(west)).isCloseTo(270, within(1e-9));
    assertThat(GeoPoint.centroid(List.of(west, east)).distanceKm(new GeoPoint(0, 180)))
        .isLessThan(1e-6);
  }

  @Test
  void crossesAPole() {
    GeoPoint near = new GeoPoint(-89.9, 10);
    GeoPoint beyond = new GeoPoint(-89.9, 190);
    assertThat(near.distanceDeg(beyond)).isCloseTo(0.2, within(1e-9));
    assertThat(near.azimuthDeg(beyond)).isCloseTo(180, within(1e-6));
    assertThat(GeoPoint.centroid(List.of(near, beyond)).latitudeDeg()).isCloseTo(-90, within(1e-9));
  }

  @Test
  void isAccurateAtAMillimetreAndAtTheAntipode() {
    GeoPoint here = new GeoPoint(60, 5);
    assertThat(here.distanceKm(here)).isLessThan(1e-9);
    assertThat(here.distanceKm(new GeoPoint(60 + 1e-8, 5)))
        .isCloseTo(1.11195e-6, withinPercentage(0.01));
    assertThat(here.distanceDeg(new GeoPoint(-60, -175))).isCloseTo(180, within(1e-9));
  }

  @Property(seed = "1", tries = 300)
  void offsetUndoesMove(
      @ForAll @DoubleRange(min = -90, max = 90) double latitude,
      @ForAll @DoubleRange(min = -180, max = 360) double longitude,
      @ForAll @DoubleRange(min = -9000, max = 9000) double eastKm,
      @ForAll @DoubleRange(min = -9000, max = 9000) double northKm) {
    GeoPoint start = new GeoPoint(latitude, longitude);
    Offset offset = start.offsetKm(start.moved(eastKm, northKm));
    assertThat(offset.eastKm()).isCloseTo(eastKm, within(1e-6));
    assertThat(offset.northKm()).isCloseTo(northKm, within(1e-6));
  }

  @Test
  void theGapMaySpanNorth() {
    assertThat(AzimuthalGap.degrees(new double[] {100, -110, 180, Double.NaN})).isEqualTo(210);
    assertThat(AzimuthalGap.degrees(new double[] {350, 10, 150})).isEqualTo(200);
    assertThat(AzimuthalGap.degrees(new double[] {42.1})).isEqualTo(360);
    assertThat(AzimuthalGap.degrees(new double[0])).isEqualTo(360);
  }
}
