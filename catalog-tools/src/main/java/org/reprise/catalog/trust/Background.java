package org.reprise.catalog.trust;

import java.util.Arrays;

/**
 * How often chance gives an event of some evidence. Among the background's own events that is
 * counted. Beyond the strongest few it follows an exponential tail, fitted to them.
 */
final class Background {
  /** With fewer events above it, a count is too rough, and one stray signal could spoil a day. */
  private static final int FEWEST_COUNTED = 10;

  private static final int MOST_FITTED = 60;

  /**
   * The evidence over which the rate falls by e. Normal noise has 1 for one trace, and a little
   * more for sums.
   */
  private static final double USUAL_SCALE = 1.2;

  /** That value counts as much as this many events. */
  private static final double USUAL_WEIGHT = 6;

  /** In the fit an event counts as at most this many usual scales above the others. */
  private static final double FARTHEST = 10;

  private final double[] descending;
  private final double seconds;
  private final double level;
  private final double countAtLevel;
  private final double scale;

  /**
   * {@code seconds} is the time that the events were found in: for slides, that of all together.
   */
  Background(double[] evidence, double seconds, Survey survey) {
    this.descending = Arrays.stream(evidence).map(x -> -x).sorted().map(x -> -x).toArray();
    this.seconds = seconds;
    int fitted = Math.max(0, Math.min(MOST_FITTED, descending.length - 1));
    double floor = descending.length == 0 ? 0 : descending[fitted];
    double excess =
        Arrays.stream(descending, 0, fitted)
            .map(x -> Math.min(x - floor, FARTHEST * USUAL_SCALE))
            .sum();
    this.scale = Math.max(1, (excess + USUAL_WEIGHT * USUAL_SCALE) / (fitted + USUAL_WEIGHT));
    if (isThin()) {
      // Too few to go by alone: normal noise sets the level, unless they show it to be worse.
      this.countAtLevel = 1;
      this.level =
          Math.max(
              survey.chanceEvidence(seconds),
              descending.length == 0 ? 0 : floor + scale * Math.log(descending.length));
    } else {
      this.countAtLevel = FEWEST_COUNTED;
      this.level = descending[FEWEST_COUNTED - 1];
    }
  }

  /** Whether the rates rest on theory more than on a count. */
  boolean isThin() {
    return descending.length < FEWEST_COUNTED;
  }

  /** The events a second with at least this evidence. */
  double rateAbove(double evidence) {
    if (isThin() || evidence > level) {
      return countAtLevel * Math.exp((level - evidence) / scale) / seconds;
    }
    int low = 0;
    for (int high = descending.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (descending[middle] >= evidence) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    // The scan may have kept no background as weak as this.
    return low
        * Math.exp(Math.max(0, descending[descending.length - 1] - evidence) / scale)
        / seconds;
  }
}
