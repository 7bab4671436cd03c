package org.reprise.catalog.tune;

import java.io.Serializable;

/**
 * What one point of a sweep gives in one part of the time.
 *
 * @param events all that {@code associate} would give, self-matches included
 * @param background events in the copies of the run that hold no true ones
 */
public record Tally(long events, long selfMatches, long fresh, long recalled, long background)
    implements Serializable {
  public static final Tally ZERO = new Tally(0, 0, 0, 0, 0);

  public Tally plus(Tally o) {
    return new Tally(
        events + o.events,
        selfMatches + o.selfMatches,
        fresh + o.fresh,
        recalled + o.recalled,
        background + o.background);
  }
}
