package org.reprise.jobs.analysis.tune;

import java.util.Optional;
import org.reprise.catalog.tune.Interval;
import org.reprise.catalog.tune.Tally;
import org.reprise.jobs.platform.settings.Settings;

/**
 * A tally with its intervals.
 *
 * @param findable the reference events that could be recalled
 * @param copies of the run in which the background was counted; 0 if in none
 */
record Score(Settings settings, Tally tally, int findable, double days, int copies) {
  Score plus(Score other) {
    return new Score(
        settings, tally.plus(other.tally), findable + other.findable, days + other.days, copies);
  }

  Optional<Interval> recall() {
    return Interval.share((int) tally.recalled(), findable);
  }

  Optional<Interval> falsePerDay() {
    return copies == 0 || days == 0
        ? Optional.empty()
        : Optional.of(Interval.falseEvents(tally.background(), copies).over(days));
  }

  double expectedFalse() {
    return (double) tally.background() / copies;
  }

  /** The events other than self-matches, less those expected to be false. */
  double expectedTrue() {
    return tally.events() - tally.selfMatches() - Math.min((double) tally.fresh(), expectedFalse());
  }
}
