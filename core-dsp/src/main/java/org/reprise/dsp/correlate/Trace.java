package org.reprise.dsp.correlate;

import java.util.List;
import org.reprise.dsp.series.Span;

/**
 * A template's statistic at every lag. Rounding can take it a hair beyond -1..1.
 *
 * @param stretches in order, the lags at which at least one channel works. Values outside them mean
 *     nothing.
 */
public record Trace(float[] values, List<Stretch> stretches) {
  /** Lags at which the same channels work: those whose whole window is real data. */
  public record Stretch(Span lags, int channels) {}
}
