package org.reprise.catalog.relocate;

import java.io.Serializable;

/**
 * The travel time of one event minus that of another, each from its listed origin time, as in
 * hypoDD.
 *
 * @param first the number of an event
 * @param weight the inverse of its variance, on any scale
 */
public record Delay(
    int first, int second, String station, String phase, double seconds, double weight)
    implements Serializable {
  /** The weight of a delay measured at this correlation. */
  public static double weightOf(double cc) {
    double squared = Math.min(0.98, cc * cc);
    return squared / (1 - squared);
  }

  public Delay renumbered(int newFirst, int newSecond) {
    return new Delay(newFirst, newSecond, station, phase, seconds, weight);
  }
}
