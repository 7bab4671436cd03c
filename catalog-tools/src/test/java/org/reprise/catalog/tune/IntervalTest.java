package org.reprise.catalog.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

class IntervalTest {
  /** The limits are those of binomtest(81, 263).proportion_ci(method="wilson") in SciPy. */
  @Test
  void sharesHaveWilsonsInterval() {
    Interval share = Interval.share(81, 263).orElseThrow();
    assertThat(new double[] {share.low(), share.high()})
        .containsExactly(new double[] {0.2553, 0.3662}, within(1e-4));
    assertThat(Interval.share(0, 0)).isEmpty();
  }

  @Test
  void theIntervalOfFalseEventsHoldsTheRunsOwnCount() {
    for (double mean : new double[] {0.3, 5, 200}) {
      PoissonDistribution counts = new PoissonDistribution(mean);
      counts.reseedRandomGenerator(1);
      long inside =
          IntStream.range(0, 300)
              .filter(
                  trial -> {
                    Interval interval =
                        Interval.falseEvents(Arrays.stream(counts.sample(10)).sum(), 10);
                    int own = counts.sample();
                    return own >= interval.low() && own <= interval.high();
                  })
              .count();
      assertThat(inside).as("mean %s", mean).isGreaterThanOrEqualTo(285);
    }
  }
}
