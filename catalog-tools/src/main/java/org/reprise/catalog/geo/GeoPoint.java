package org.reprise.catalog.geo;

import java.io.Serializable;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * A place on a sphere of radius 6371 km. At a pole, north is as it is just short of the pole on the
 * point's own meridian.
 *
 * @param latitudeDeg north positive, from -90 to 90
 * @param longitudeDeg east positive; taken from -360 to 360 and kept from -180 to 180
 */
public record GeoPoint(double latitudeDeg, double longitudeDeg) implements Serializable {
  public static final double EARTH_RADIUS_KM = 6371;
  public static final double KM_PER_DEGREE = EARTH_RADIUS_KM * Math.PI / 180;

  /** Of a master that is known only by a time. Every distance and azimuth from it is NaN. */
  public static final GeoPoint UNKNOWN = new GeoPoint(Double.NaN, Double.NaN);

  public GeoPoint {
    boolean halfKnown = Double.isNaN(latitudeDeg) != Double.isNaN(longitudeDeg);
    if ((halfKnown && Double.isNaN(latitudeDeg)) || Math.abs(latitudeDeg) > 90) {
      throw new IllegalArgumentException(
          "latitude "
              + latitudeDeg
              + " is not from -90 to 90; are latitude and longitude swapped?");
    }
    if (halfKnown || Math.abs(longitudeDeg) > 360) {
      throw new IllegalArgumentException(
          "longitude " + longitudeDeg + " is neither from -180 to 180 nor from 0 to 360");
    }
    if (Math.abs(longitudeDeg) > 180) {
      longitudeDeg -= Math.copySign(360, longitudeDeg);
    }
  }

  /** {@link #UNKNOWN} where a table has nulls. */
  public static GeoPoint of(@Nullable Double latitudeDeg, @Nullable Double longitudeDeg) {
    return latitudeDeg == null || longitudeDeg == null
        ? UNKNOWN
        : new GeoPoint(latitudeDeg, longitudeDeg);
  }

  public boolean isKnown() {
    return !Double.isNaN(latitudeDeg);
  }

  /** True too if either place is unknown. */
  public boolean mayLieWithin(double km, GeoPoint other) {
    return !isKnown() || !other.isKnown() || distanceKm(other) <= km;
  }

  /** The great-circle distance. */
  public double distanceKm(GeoPoint other) {
    return EARTH_RADIUS_KM * towards(other).angleRad();
  }

  /** The great-circle distance. */
  public double distanceDeg(GeoPoint other) {
    return Math.toDegrees(towards(other).angleRad());
  }

  /** The direction in which to set out for the other point: clockwise from north, in [0, 360). */
  public double azimuthDeg(GeoPoint other) {
    return (Math.toDegrees(towards(other).azimuthRad()) + 360) % 360;
  }

  /** Where the other point lies from here, keeping its distance and azimuth. */
  public Offset offsetKm(GeoPoint other) {
    Local local = towards(other);
    double km = EARTH_RADIUS_KM * local.angleRad();
    double azimuthRad = local.azimuthRad();
    return new Offset(km * Math.sin(azimuthRad), km * Math.cos(azimuthRad));
  }

  /** The inverse of {@link #offsetKm}. */
  public GeoPoint moved(double eastKm, double northKm) {
    double km = Math.hypot(eastKm, northKm);
    if (km == 0) {
      return this;
    }
    double up = Math.cos(km / EARTH_RADIUS_KM);
    double perKm = Math.sin(km / EARTH_RADIUS_KM) / km;
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double cos = Math.cos(Math.toRadians(latitudeDeg));
    GeoPoint fromMeridian =
        ofVector(
            up * cos - northKm * perKm * sin, eastKm * perKm, up * sin + northKm * perKm * cos);
    return new GeoPoint(fromMeridian.latitudeDeg, longitudeDeg + fromMeridian.longitudeDeg);
  }

  /** The point above the mean of the points in space. */
  public static GeoPoint centroid(Collection<GeoPoint> points) {
    if (points.isEmpty()) {
      throw new IllegalArgumentException("no points to take the centroid of");
    }
    double x = 0;
    double y = 0;
    double z = 0;
    for (GeoPoint point : points) {
      double[] vector = point.unitVector();
      x += vector[0];
      y += vector[1];
      z += vector[2];
    }
    return ofVector(x, y, z);
  }

  /** From the Earth's centre: x towards longitude 0 on the equator, y, and z towards the north. */
  public double[] unitVector() {
    double latitudeRad = Math.toRadians(latitudeDeg);
    double longitudeRad = Math.toRadians(longitudeDeg);
    return new double[] {
      Math.cos(latitudeRad) * Math.cos(longitudeRad),
      Math.cos(latitudeRad) * Math.sin(longitudeRad),
      Math.sin(latitudeRad)
    };
  }

  private static GeoPoint ofVector(double x, double y, double z) {
    return new GeoPoint(
        Math.toDegrees(Math.atan2(z, Math.hypot(x, y))), Math.toDegrees(Math.atan2(y, x)));
  }

  private Local towards(GeoPoint other) {
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double cos = Math.cos(Math.toRadians(latitudeDeg));
    double otherSin = Math.sin(Math.toRadians(other.latitudeDeg));
    double otherCos = Math.cos(Math.toRadians(other.latitudeDeg));
    double apartRad = Math.toRadians(other.longitudeDeg - longitudeDeg);
    double inMeridian = otherCos * Math.cos(apartRad);
    return new Local(
        otherCos * Math.sin(apartRad),
        cos * otherSin - sin * inMeridian,
        sin * otherSin + cos * inMeridian);
  }

  /** A unit vector in this point's frame. Arctangents of it stay accurate at every distance. */
  private record Local(double east, double north, double up) {
    double angleRad() {
      return Math.atan2(Math.sqrt(east * east + north * north), up);
    }

    double azimuthRad() {
      return Math.atan2(east, north);
    }
  }
}
