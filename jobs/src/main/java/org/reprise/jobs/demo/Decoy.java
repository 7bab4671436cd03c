package org.reprise.jobs.demo;

import java.time.Instant;
import java.util.List;

/**
 * A set of plane waves that carry a master's waveform and reach several arrays just when a repeat
 * would, but from the wrong directions. Only an array screen can tell them from an event.
 *
 * @param originTime of the event that they would be mistaken for
 * @param slownessDifferenceSPerKm between each wave's slowness vector and the master's
 */
public record Decoy(
    String id,
    String masterId,
    Instant originTime,
    List<String> arrays,
    double slownessDifferenceSPerKm) {

  public Decoy {
    arrays = List.copyOf(arrays);
  }
}
