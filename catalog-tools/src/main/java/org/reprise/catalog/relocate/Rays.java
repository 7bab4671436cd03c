package org.reprise.catalog.relocate;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.TravelTimes;

/**
 * Travel times in ak135, or at set speeds, and how they change as a source moves.
 *
 * @param speedsKmPerS by phase
 */
public record Rays(Map<String, GeoPoint> stations, Map<String, Double> speedsKmPerS)
    implements Serializable {
  /**
   * @param slopes the derivatives by origin time, and by km east, north and down
   */
  record Ray(double seconds, double[] slopes) {}

  /** Whether a delay's station has a position, and its phase a travel time. */
  public boolean knows(Delay delay) {
    return stations.containsKey(delay.station())
        && (speedsKmPerS.containsKey(delay.phase()) || TravelTimes.knows(delay.phase()));
  }

  Optional<Ray> from(GeoPoint source, double depthKm, String station, String phase) {
    GeoPoint site = Objects.requireNonNull(stations.get(station));
    double distanceDeg = source.distanceDeg(site);
    // The model has whole kilometres of depth.
    double upperKm = Math.floor(Math.max(0, depthKm));
    return predict(phase, distanceDeg, upperKm)
        .map(
            upper -> {
              Prediction lower = predict(phase, distanceDeg, upperKm + 1).orElse(upper);
              double below = Math.max(0, depthKm) - upperKm;
              double perKmDown = lower.travelSeconds() - upper.travelSeconds();
              double slowness =
                  upper.slownessSPerKm()
                      + below * (lower.slownessSPerKm() - upper.slownessSPerKm());
              double azimuthRad = Math.toRadians(source.azimuthDeg(site));
              return new Ray(
                  upper.travelSeconds() + below * perKmDown,
                  new double[] {
                    1, -slowness * Math.sin(azimuthRad), -slowness * Math.cos(azimuthRad), perKmDown
                  });
            });
  }

  private Optional<Prediction> predict(String phase, double distanceDeg, double depthKm) {
    Double speed = speedsKmPerS.get(phase);
    return speed == null
        ? TravelTimes.predict(phase, distanceDeg, depthKm)
        : Optional.of(new Prediction(distanceDeg * GeoPoint.KM_PER_DEGREE / speed, 1 / speed));
  }
}
