package org.reprise.catalog.relocate;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.traveltime.TravelTimes;
import org.reprise.catalog.traveltime.VelocityModel;

/**
 * Travel times in a model, or at set speeds, and how they change as a source moves.
 *
 * @param speedsKmPerS by phase
 */
public record Rays(
    VelocityModel model, Map<String, Site> stations, Map<String, Double> speedsKmPerS)
    implements Serializable {
  /** Where a station is. */
  public record Site(GeoPoint position, double elevationM) implements Serializable {}

  /**
   * @param slopes the derivatives by origin time, and by km east, north and down
   */
  record Ray(double seconds, double[] slopes) {}

  /** Whether a delay's station has a position, and its phase a travel time. */
  public boolean knows(Delay delay) {
    return stations.containsKey(delay.station())
        && (speedsKmPerS.containsKey(delay.phase()) || TravelTimes.knows(delay.phase()));
  }

  /** The least depth of a source: that of the highest station, and in ak135 sea level. */
  double ceilingKm() {
    return model.isAk135()
        ? 0
        : -stations.values().stream().mapToDouble(Site::elevationM).max().orElse(0) / 1000;
  }

  Optional<Ray> from(GeoPoint source, double depthKm, String station, String phase) {
    Site site = Objects.requireNonNull(stations.get(station));
    Double speed = speedsKmPerS.get(phase);
    double azimuthRad = Math.toRadians(source.azimuthDeg(site.position));
    return (speed == null
            ? model.ray(phase, source.distanceDeg(site.position), depthKm, site.elevationM)
            : Optional.of(
                new VelocityModel.Ray(source.distanceKm(site.position) / speed, 1 / speed, 0)))
        .map(
            ray ->
                new Ray(
                    ray.seconds(),
                    new double[] {
                      1,
                      -ray.slownessSPerKm() * Math.sin(azimuthRad),
                      -ray.slownessSPerKm() * Math.cos(azimuthRad),
                      ray.secondsPerKmDown()
                    }));
  }
}
