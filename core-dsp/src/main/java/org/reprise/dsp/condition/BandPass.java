package org.reprise.dsp.condition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import uk.me.berndporr.iirj.Biquad;
import uk.me.berndporr.iirj.Butterworth;

/** A causal Butterworth band-pass, as SciPy's {@code butter(order, [low, high], "band")}. */
public record BandPass(double lowHz, double highHz, int order, SampleGrid grid)
    implements Serializable {

  /** Whether data recorded at a rate holds this band. */
  public boolean fits(double recordedRateHz) {
    return 2 * highHz < recordedRateHz;
  }

  /** The samples that the slowest pole needs to fall to a thousandth. They are masked. */
  public int startUpSamples() {
    return startUpSamples(design());
  }

  private static int startUpSamples(Butterworth filter) {
    double radius = 0;
    for (int i = 0; i < filter.getNumBiquads(); i++) {
      Biquad section = filter.getBiquad(i);
      double half = -section.getA1() / section.getA0() / 2;
      Complex root = new Complex(half * half - section.getA2() / section.getA0()).sqrt();
      radius = Math.max(radius, Math.max(root.add(half).abs(), root.subtract(half).abs()));
    }
    return (int) Math.ceil(Math.log(1e-3) / Math.log(radius));
  }

  /** Filters each stretch afresh. Stretches recorded too slowly for the band are left out. */
  public Series apply(Resampled channel) {
    Butterworth filter = design();
    int startUp = startUpSamples(filter);
    double[] in = channel.samples();
    float[] out = new float[in.length];
    List<Span> valid = new ArrayList<>();
    for (Resampled.Stretch stretch : channel.stretches()) {
      Span span = stretch.span();
      if (fits(stretch.recordedRateHz()) && span.length() > startUp) {
        filter.reset();
        // Starting from the first sample's level spares the filter the step of a large offset.
        double level = in[span.from()];
        for (int i = span.from(); i < span.to(); i++) {
          out[i] = (float) filter.filter(in[i] - level);
        }
        valid.add(new Span(span.from() + startUp, span.to()));
      }
    }
    return new Series(out, valid);
  }

  private Butterworth design() {
    Butterworth filter = new Butterworth();
    filter.bandPass(order, grid.rateHz(), (lowHz + highHz) / 2, highHz - lowHz);
    return filter;
  }
}
