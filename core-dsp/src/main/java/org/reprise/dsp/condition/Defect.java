package org.reprise.dsp.condition;

/** Something wrong with a stretch of a channel, and by its kind what was done about it. */
public record Defect(Kind kind, long startNanos, long endNanos) {
  /** The kinds of defect. */
  public enum Kind {
    /** The same samples twice: used once. */
    DUPLICATE,
    /**
     * Other samples for the same time: the highest version is used, and of equals the unbroken run
     * of records that began first.
     */
    CONFLICT,
    /** Up to five samples far off their neighbours: interpolated. */
    SPIKE,
    /** Up to five samples missing: interpolated. */
    SHORT_GAP,
    /** Zeros or another constant: masked. */
    FLAT,
    /** A gap that was filled with a straight line: masked. */
    FILLED,
    /** Over half of the samples at the recorder's limit: masked. */
    CLIPPED,
    /** NaN, infinite or absurd values: masked. */
    INVALID
  }
}
