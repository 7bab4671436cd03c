package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/** A fault of some channels over a half-open span of recorded time, undone as they are read. */
public record Correction(
    @Key(meaning = "The id after aliases, NET.STA.LOC.CHA. A code of `*` matches any.")
        String channel,
    @Key(meaning = "It holds for records that start from this time on.") @Nullable Instant start,
    @Key(meaning = "It holds for records that start before this time.") @Nullable Instant end,
    @Key(
            fallback = "0",
            min = -MOST_SECONDS,
            max = MOST_SECONDS,
            unit = "s",
            meaning = "How far the clock was ahead. It is taken off the recorded times.")
        double clockErrorS,
    @Key(fallback = "false", meaning = "Whether the polarity was reversed.") boolean reversed)
    implements Serializable {
  /** Within what a scan reads around each day in any case. */
  public static final double MOST_SECONDS = 50;

  public boolean matches(ChannelId id, Instant time) {
    return new Alias(channel, channel, start, end).matches(id, time);
  }
}
