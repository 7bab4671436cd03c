package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.platform.settings.Band;

/**
 * A template, or one channel of it, that was left out.
 *
 * @param phase null when the whole station is meant, and so is {@code band}
 * @param channel null when the whole template is meant
 * @param reason one of a few fixed words, for counting
 * @param detail for people
 */
public record Skip(
    String masterId,
    String station,
    @Nullable String phase,
    @Nullable String band,
    @Nullable String channel,
    String reason,
    String detail)
    implements Serializable {

  static Skip ofStation(String masterId, String station, String reason, String detail) {
    return new Skip(masterId, station, null, null, null, reason, detail);
  }

  static Skip ofBand(
      String masterId,
      String station,
      Band band,
      @Nullable ChannelId channel,
      String reason,
      String detail) {
    return new Skip(
        masterId,
        station,
        band.phase(),
        band.name(),
        channel == null ? null : channel.toString(),
        reason,
        detail);
  }

  /** In a line, for people. */
  public String describe() {
    return masterId
        + " at "
        + (channel != null ? channel : station)
        + (band == null ? "" : ", " + phase + " " + band + " Hz")
        + ": "
        + detail;
  }

  /** The first skip of each reason. */
  static List<Skip> oneOfEach(Stream<Skip> skips) {
    return List.copyOf(
        skips
            .collect(
                Collectors.toMap(Skip::reason, skip -> skip, (first, next) -> first, TreeMap::new))
            .values());
  }
}
