package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.jobs.platform.console.Words;

/** A filter and a window on one phase. Each gives a template per master and station in range. */
public record Band(
    @Key(fallback = "\"P\"", meaning = "The phase that the window follows.") String phase,
    @Key(positive = true, unit = "Hz", meaning = "Lower corner of the Butterworth band-pass.")
        double lowHz,
    @Key(positive = true, unit = "Hz", meaning = "Upper corner, above `low_hz`.") double highHz,
    @Key(
            fallback = "1",
            max = 3600,
            unit = "s",
            meaning = "How long before the phase the window starts; less than `length_s`.")
        double leadS,
    @Key(positive = true, max = 3600, unit = "s", meaning = "Length of the window, lead included.")
        double lengthS,
    @Key(fallback = "3", min = 1, max = 10, meaning = "Order of the filter.") int order,
    @Key(
            fallback = "0",
            max = 180,
            unit = "degrees",
            meaning = "The band serves stations this far from the master, or farther.")
        double minDistanceDeg,
    @Key(
            fallback = "180",
            positive = true,
            max = 180,
            unit = "degrees",
            meaning = "The band serves stations nearer than this; 180 includes the antipode.")
        double maxDistanceDeg)
    implements Serializable {

  /** The corners in Hz, such as {@code 1.5-3}. */
  public String name() {
    return Words.plain(lowHz) + "-" + Words.plain(highHz);
  }

  /** Whether the band serves a station at this distance from the master. */
  public boolean covers(double distanceDeg) {
    return distanceDeg >= minDistanceDeg && (distanceDeg < maxDistanceDeg || maxDistanceDeg == 180);
  }

  /** Whether both bands could give one master and station a template of the same name. */
  boolean clashesWith(Band other) {
    return phase.equals(other.phase)
        && name().equals(other.name())
        && minDistanceDeg < other.maxDistanceDeg
        && other.minDistanceDeg < maxDistanceDeg;
  }

  /** What happens to samples in this band. */
  public Processing processing(Preprocess preprocess) {
    double rateHz =
        preprocess.sampleRateHz() > 0 ? preprocess.sampleRateHz() : Processing.rateFor(highHz);
    return new Processing(
        new BandPass(lowHz, highHz, order, SampleGrid.ofRate(rateHz)), preprocess.rmaS());
  }
}
