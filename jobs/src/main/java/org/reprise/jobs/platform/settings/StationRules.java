package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import java.util.List;

/**
 * The rules in force at a station that has settings of its own.
 *
 * @param ownKeys the keys set for this station, such as {@code detect.min_cc}; it inherits the rest
 */
public record StationRules(Detect detect, Screen screen, List<String> ownKeys)
    implements Serializable {
  public StationRules {
    ownKeys = List.copyOf(ownKeys);
  }
}
