package org.reprise.dsp.condition;

import java.util.List;
import org.reprise.dsp.series.Span;

/** A channel on the grid, not yet filtered. Samples outside the stretches mean nothing. */
public record Resampled(double[] samples, List<Stretch> stretches) {
  /** Unbroken data, and the rate it was recorded at. */
  public record Stretch(Span span, double recordedRateHz) {}
}
