package org.reprise.dsp.condition;

import java.io.Serializable;
import java.util.Arrays;
import org.reprise.dsp.series.SampleGrid;

/**
 * All that happens to cleaned samples in one band.
 *
 * @param rmaSeconds the window of the amplitude equalisation; 0 for none
 */
public record Processing(BandPass filter, double rmaSeconds) implements Serializable {
  /** With this many samples per cycle of the upper corner, a peak is timed and sized to 1%. */
  private static final double SAMPLES_PER_CYCLE = 5;

  private static final double[] ROUND_RATES = {1, 2, 2.5, 4, 5, 10};

  /** The rate depends on the band alone, so that recorders of any rate and year are comparable. */
  public static double rateFor(double highHz) {
    double least = SAMPLES_PER_CYCLE * highHz;
    double decade = Math.pow(10, Math.floor(Math.log10(least)));
    return decade
        * Arrays.stream(ROUND_RATES)
            .filter(r -> r * decade >= least * (1 - 1e-9))
            .findFirst()
            .orElse(10);
  }

  public SampleGrid grid() {
    return filter.grid();
  }

  /** How much data before a sample decides it, to a part in a billion. */
  public double runInSeconds() {
    return 3 * filter.startUpSamples() / grid().rateHz() + runOutSeconds();
  }

  /** How much data after a sample decides it, or the verdict on a spike or flat run there. */
  public double runOutSeconds() {
    return rmaSeconds / 2 + 40 / grid().rateHz() + 5;
  }
}
