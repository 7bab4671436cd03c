package org.reprise.catalog.station;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What the metadata says of a channel's gain at one time.
 *
 * @param gain null when no epoch gives one for that time
 * @param everKnown whether any epoch gives one
 */
public record Calibration(@Nullable Gain gain, boolean everKnown) implements Serializable {
  /** From the first of a channel's ids that has a gain at the time. */
  public static Calibration of(Inventory inventory, List<ChannelId> ids, Instant time) {
    Gain gain =
        ids.stream().flatMap(id -> inventory.gain(id, time).stream()).findFirst().orElse(null);
    return new Calibration(gain, gain != null || ids.stream().anyMatch(inventory::hasGains));
  }

  /**
   * The factor from these counts to the counts of an earlier or later recording. A channel with no
   * gains at all is taken to be unchanged. One with gains for other dates only cannot be trusted.
   */
  public OptionalDouble factorTo(Calibration other) {
    if (gain != null && other.gain != null && gain.unit().equals(other.gain.unit())) {
      return OptionalDouble.of(other.gain.countsPerUnit() / gain.countsPerUnit());
    }
    return everKnown || other.everKnown ? OptionalDouble.empty() : OptionalDouble.of(1);
  }
}
