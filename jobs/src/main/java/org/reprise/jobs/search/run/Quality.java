package org.reprise.jobs.search.run;

import java.io.Serializable;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One channel on one day. The seconds from {@code scannedS} to {@code startUpS} add up to the part
 * of the day that was asked for.
 *
 * @param day its first instant
 * @param outsideS the part of {@code gapS} before the station's first data of the day or after its
 *     last; null in older rows
 */
public record Quality(
    String station,
    String channel,
    Instant day,
    double scannedS,
    double gapS,
    double damagedS,
    double invalidS,
    double flatS,
    double clippedS,
    double lowRateS,
    double startUpS,
    double duplicateS,
    double conflictS,
    long spikesRepaired,
    long gapsRepaired,
    @Nullable Double outsideS)
    implements Serializable {

  static final String OUTSIDE = "outside";
  static final String CONFLICT = "conflict";

  /** Two parts of the same channel and day together. */
  public Quality plus(Quality o) {
    return new Quality(
        station,
        channel,
        day,
        scannedS + o.scannedS,
        gapS + o.gapS,
        damagedS + o.damagedS,
        invalidS + o.invalidS,
        flatS + o.flatS,
        clippedS + o.clippedS,
        lowRateS + o.lowRateS,
        startUpS + o.startUpS,
        duplicateS + o.duplicateS,
        conflictS + o.conflictS,
        spikesRepaired + o.spikesRepaired,
        gapsRepaired + o.gapsRepaired,
        outsideS == null || o.outsideS == null ? null : outsideS + o.outsideS);
  }

  /** The seconds that are worth a remark, and no loss of their own. */
  public Map<String, Double> remarks() {
    return Map.of(OUTSIDE, Objects.requireNonNullElse(outsideS, 0.0), CONFLICT, conflictS);
  }

  /** The seconds lost, by the name of their column less its unit. */
  public Map<String, Double> losses() {
    return new TreeMap<>(
        Map.of(
            "gap",
            gapS,
            "damaged",
            damagedS,
            "invalid",
            invalidS,
            "flat",
            flatS,
            "clipped",
            clippedS,
            "low_rate",
            lowRateS,
            "start_up",
            startUpS));
  }
}
