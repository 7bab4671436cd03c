package org.reprise.dsp.array;

import java.io.Serializable;

/** A horizontal slowness in s/km. It points the way the wave travels. */
public record Slowness(double east, double north) implements Serializable {
  public static final Slowness ZERO = new Slowness(0, 0);

  public static Slowness from(double backAzimuthDeg, double secondsPerKm) {
    double radians = Math.toRadians(backAzimuthDeg);
    return new Slowness(-secondsPerKm * Math.sin(radians), -secondsPerKm * Math.cos(radians));
  }

  public double secondsPerKm() {
    return Math.hypot(east, north);
  }

  /** Where the wave comes from, clockwise from north, from 0 to 360. */
  public double backAzimuthDeg() {
    return (Math.toDegrees(Math.atan2(-east, -north)) + 360) % 360;
  }

  /** How much later than at the reference point the wave reaches a site. */
  public double delaySeconds(ArrayGeometry.Site site) {
    return east * site.eastKm() + north * site.northKm();
  }
}
