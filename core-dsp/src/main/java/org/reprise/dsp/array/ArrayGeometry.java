package org.reprise.dsp.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Where each channel's sensor stands. Components of one sensor share a site. */
public record ArrayGeometry(List<Site> sites) {
  /** A slowness is resolved when it turns the phase across the array by this share of a cycle. */
  private static final double RESOLVED_CYCLES = 0.2;

  private static final double SAME_SITE_KM = 0.002;

  /** A place relative to the array's reference point. */
  public record Site(double eastKm, double northKm) {}

  public ArrayGeometry select(int[] channels) {
    return new ArrayGeometry(Arrays.stream(channels).mapToObj(sites::get).toList());
  }

  /** Whether there are the three distinct sites that any array measurement needs. */
  public boolean isArray() {
    List<Site> distinct = new ArrayList<>();
    for (int i = 0; i < sites.size() && distinct.size() < 3; i++) {
      Site site = sites.get(i);
      if (distinct.stream()
          .allMatch(
              other ->
                  Math.hypot(site.eastKm - other.eastKm, site.northKm - other.northKm)
                      > SAME_SITE_KM)) {
        distinct.add(site);
      }
    }
    return distinct.size() == 3;
  }

  /** The extent along the array's long axis. */
  public double apertureKm() {
    return extentKm(longAxisRadians());
  }

  /** The smallest slowness told from zero in every direction; infinite for a line or a point. */
  public double resolutionSPerKm(double highHz) {
    double widthKm = extentKm(longAxisRadians() + Math.PI / 2);
    return widthKm > SAME_SITE_KM ? RESOLVED_CYCLES / (widthKm * highHz) : Double.POSITIVE_INFINITY;
  }

  private double longAxisRadians() {
    double east = sites.stream().mapToDouble(Site::eastKm).average().orElse(0);
    double north = sites.stream().mapToDouble(Site::northKm).average().orElse(0);
    double difference = 0;
    double cross = 0;
    for (Site site : sites) {
      double x = site.eastKm - east;
      double y = site.northKm - north;
      difference += x * x - y * y;
      cross += 2 * x * y;
    }
    return Math.atan2(cross, difference) / 2;
  }

  private double extentKm(double radiansFromEast) {
    double cos = Math.cos(radiansFromEast);
    double sin = Math.sin(radiansFromEast);
    DoubleSummaryStatistics along =
        sites.stream()
            .mapToDouble(site -> site.eastKm * cos + site.northKm * sin)
            .summaryStatistics();
    return along.getMax() - along.getMin();
  }
}
