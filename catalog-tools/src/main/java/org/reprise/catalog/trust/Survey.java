package org.reprise.catalog.trust;

import java.util.Map;
import org.reprise.catalog.associate.Paths;
import org.reprise.catalog.geo.GeoPoint;

/** What rating needs to know of a run besides its arrivals. */
public interface Survey extends Paths {
  GeoPoint epicentre(String masterId);

  /**
   * By station with a template of the master, a number in proportion to the significance that a
   * repeat would have there.
   */
  Map<String, Double> strengths(String masterId);

  Uptime uptime();

  /** About how many correlation peaks the whole bank has in a second. */
  double peaksPerSecond();

  /** The longest template. */
  double templateSeconds();

  /** Normal noise reaches this evidence once in some time. */
  default double chanceEvidence(double seconds) {
    return Math.log(Math.max(1, peaksPerSecond() * seconds));
  }

  /** And this once in a month, so that a candidate above it is taken for a signal. */
  default double sureEvidence() {
    return chanceEvidence(30 * 86_400);
  }
}
