package org.reprise.dsp.condition;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;

/**
 * All that happens to cleaned samples in one band.
 *
 * @param rmaSeconds the window of the amplitude equalisation; 0 for none
 */
public record Processing(BandPass filter, boolean whitened, double rmaSeconds)
    implements Serializable {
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
    return rmaSeconds / 2 + (40 + (whitened ? Whitener.REACH : 0)) / grid().rateHz() + 5;
  }

  /**
   * Whether data recorded at a rate is of use. A whitened band needs only its lowest third of an
   * octave.
   */
  public boolean fits(double recordedRateHz) {
    return filter.fits(recordedRateHz)
        || (whitened && 1.26 * filter.lowHz() < Whitener.USABLE_SHARE * recordedRateHz / 2);
  }

  /** The band-passed samples, on which amplitudes are measured. */
  public Series plain(Resampled channel) {
    return filter.apply(channel, this::fits);
  }

  /** The samples that are correlated. The whitener is null unless the band is whitened. */
  public Series matched(Series plain, @Nullable Whitener whitener) {
    Series flat = whitener == null ? plain : whitener.apply(plain);
    return rmaSeconds > 0 ? Rma.apply(flat, grid().samples(rmaSeconds)) : flat;
  }

  /** The samples that a template keeps on either side, to be whitened as the data is. */
  public int margin() {
    return whitened ? Whitener.REACH + grid().samples(rmaSeconds) / 2 : 0;
  }

  /**
   * The highest frequency that a signal can be counted on to have. A whitened band may be far wider
   * than its signals, and counts as the octave around its middle.
   */
  public double signalHz() {
    return whitened
        ? Math.min(filter.highHz(), Math.sqrt(2 * filter.lowHz() * filter.highHz()))
        : filter.highHz();
  }
}
