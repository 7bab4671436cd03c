package org.reprise.catalog.traveltime;

import edu.sc.seis.TauP.Arrival;
import edu.sc.seis.TauP.SeismicPhase;
import edu.sc.seis.TauP.TauPException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;

/**
 * Time against distance for one phase from one depth. TauP shoots new rays for every distance it is
 * asked, which is slow and not thread-safe. Its stored rays give both time and slope, so a cubic
 * Hermite between them does as well.
 */
final class Curve {
  static final Curve NONE = new Curve(List.of());

  private static final double TOLERANCE_SECONDS = 0.005;
  private static final int MAX_HALVINGS = 12;

  /** Lets a ray that ends at 0 or 180 degrees, give or take rounding, reach it. */
  private static final double SLACK_RAD = 1e-7;

  // Span i runs from ray 2i to ray 2i + 1. Thousands of curves are cached, hence the flat arrays.
  private final double[] raysRad;
  private final double[] raysSeconds;
  private final double[] raysSecondsPerRad;
  private final double farthestRad;

  private Curve(List<Span> spans) {
    List<Ray> rays = spans.stream().flatMap(span -> Stream.of(span.from, span.to)).toList();
    raysRad = rays.stream().mapToDouble(Ray::distanceRad).toArray();
    raysSeconds = rays.stream().mapToDouble(Ray::seconds).toArray();
    raysSecondsPerRad = rays.stream().mapToDouble(Ray::secondsPerRad).toArray();
    farthestRad = Arrays.stream(raysRad).max().orElse(0) + SLACK_RAD;
  }

  static Curve of(SeismicPhase phase) {
    if (!phase.phasesExistsInModel()) {
      return NONE;
    }
    double[] distancesRad = phase.getDist();
    double[] seconds = phase.getTime();
    double[] slopes = phase.getRayParams();
    List<Span> spans = new ArrayList<>();
    for (int i = 1; i < slopes.length; i++) {
      // A repeated slope marks a shadow zone, unless it is all there is: a head or diffracted wave.
      if (slopes[i] != slopes[i - 1] || slopes.length == 2) {
        Ray from = new Ray(distancesRad[i - 1], seconds[i - 1], slopes[i - 1]);
        Ray to = new Ray(distancesRad[i], seconds[i], slopes[i]);
        refine(phase, new Span(from, to), MAX_HALVINGS, spans);
      }
    }
    return new Curve(spans);
  }

  private static void refine(SeismicPhase phase, Span span, int halvings, List<Span> spans) {
    if (span.widthRad() == 0) {
      return;
    }
    if (halvings == 0 || span.lopsidednessSeconds() < TOLERANCE_SECONDS) {
      spans.add(span);
      return;
    }
    Ray middle = shoot(phase, (span.from.secondsPerRad + span.to.secondsPerRad) / 2);
    refine(phase, new Span(span.from, middle), halvings - 1, spans);
    refine(phase, new Span(middle, span.to), halvings - 1, spans);
  }

  private static Ray shoot(SeismicPhase phase, double secondsPerRad) {
    try {
      Arrival arrival = phase.shootRay(secondsPerRad);
      return new Ray(arrival.getDist(), arrival.getTime(), secondsPerRad);
    } catch (TauPException e) {
      throw new IllegalStateException("TauP lost a ray of " + phase.getName(), e);
    }
  }

  boolean exists() {
    return raysRad.length > 0;
  }

  /** The earliest ray to reach the distance, by the short or the long way round. */
  Optional<Prediction> earliestAt(double distanceDeg) {
    double shortWayRad = Math.toRadians(distanceDeg);
    Prediction earliest = null;
    for (int lap = 0; 2 * Math.PI * lap - shortWayRad <= farthestRad; lap++) {
      earliest = earliestAlong(2 * Math.PI * lap + shortWayRad, 1, earliest);
      earliest = earliestAlong(2 * Math.PI * lap - shortWayRad, -1, earliest);
    }
    return Optional.ofNullable(earliest);
  }

  private @Nullable Prediction earliestAlong(
      double pathRad, int direction, @Nullable Prediction soFar) {
    if (pathRad < 0 || pathRad > farthestRad) {
      return soFar;
    }
    Prediction earliest = soFar;
    for (int i = 0; i < raysRad.length; i += 2) {
      if (pathRad >= Math.min(raysRad[i], raysRad[i + 1]) - SLACK_RAD
          && pathRad <= Math.max(raysRad[i], raysRad[i + 1]) + SLACK_RAD) {
        Prediction found = new Span(ray(i), ray(i + 1)).at(pathRad, direction);
        if (earliest == null || found.travelSeconds() < earliest.travelSeconds()) {
          earliest = found;
        }
      }
    }
    return earliest;
  }

  private Ray ray(int i) {
    return new Ray(raysRad[i], raysSeconds[i], raysSecondsPerRad[i]);
  }

  private record Ray(double distanceRad, double seconds, double secondsPerRad) {}

  private record Span(Ray from, Ray to) {
    double widthRad() {
      return to.distanceRad - from.distanceRad;
    }

    /** How far the span is from a parabola, which is what makes a cubic stray. */
    double lopsidednessSeconds() {
      double meanSlope = (from.secondsPerRad + to.secondsPerRad) / 2;
      return Math.abs(to.seconds - from.seconds - meanSlope * widthRad());
    }

    Prediction at(double pathRad, int direction) {
      double x = Math.max(0, Math.min(1, (pathRad - from.distanceRad) / widthRad()));
      double rise = to.seconds - from.seconds;
      double linear = from.secondsPerRad * widthRad();
      double cubic = linear + to.secondsPerRad * widthRad() - 2 * rise;
      double square = rise - linear - cubic;
      // Across a very short span the cubic's own slope is mostly rounding error.
      double secondsPerRad = from.secondsPerRad + x * (to.secondsPerRad - from.secondsPerRad);
      return new Prediction(
          from.seconds + x * (linear + x * (square + x * cubic)),
          direction * secondsPerRad / GeoPoint.EARTH_RADIUS_KM);
    }
  }
}
