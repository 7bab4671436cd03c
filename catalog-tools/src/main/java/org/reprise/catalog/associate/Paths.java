package org.reprise.catalog.associate;

import java.util.OptionalDouble;

/** Travel times from any master to any station, whether or not there is a template for the two. */
@FunctionalInterface
public interface Paths {
  /** Knows no path, so that only signals matched by both of two rivals count as shared. */
  Paths UNKNOWN = (masterId, station, phase) -> OptionalDouble.empty();

  OptionalDouble travelSeconds(String masterId, String station, String phase);
}
