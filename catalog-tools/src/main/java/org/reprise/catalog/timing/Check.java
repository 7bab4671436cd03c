package org.reprise.catalog.timing;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One channel against its station, or one station against the network, in one repeat.
 *
 * @param channel null for a whole station
 * @param delayS how much later than the others predict; positive for a clock that is ahead of where
 *     it was for the master
 * @param limitS a smaller error would pass for noise or for a shift of the source
 * @param verdict {@code clean}, {@code clock}, {@code ambiguous}, or {@code alone} with nothing to
 *     compare with
 */
public record Check(
    String eventId,
    String masterId,
    String station,
    @Nullable String channel,
    Instant time,
    Instant masterTime,
    double cc,
    @Nullable Double delayS,
    @Nullable Double errorS,
    @Nullable Double limitS,
    String verdict,
    boolean reversed)
    implements Serializable {
  public static final String CLEAN = "clean";
  public static final String CLOCK = "clock";
  public static final String AMBIGUOUS = "ambiguous";
  public static final String ALONE = "alone";

  public String unit() {
    return channel == null ? station : channel;
  }
}
