package org.reprise.dsp.condition;

import java.util.ArrayList;
import java.util.List;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/** Interpolates runs onto the grid, following their header times. */
final class Resampler {
  private final SampleGrid grid;
  private final long first;
  private final double[] out;
  private final List<Resampled.Stretch> stretches = new ArrayList<>();
  private int filledTo;

  private Resampler(SampleGrid grid, long first, int count) {
    this.grid = grid;
    this.first = first;
    this.out = new double[count];
  }

  static Resampled resample(List<Run> runs, SampleGrid grid, long first, int count) {
    Resampler resampler = new Resampler(grid, first, count);
    for (Run run : runs) {
      double[] x = run.samples();
      for (int i = 0; i < x.length; i++) {
        int from = i;
        while (i < x.length && !Double.isNaN(x[i])) {
          i++;
        }
        if (i > from) {
          resampler.add(run, new Span(from, i));
        }
      }
    }
    return new Resampled(resampler.out, resampler.stretches);
  }

  private int indexAt(long nanos) {
    return (int) Math.max(0, Math.min(out.length, grid.ceiling(nanos) - first));
  }

  private void add(Run run, Span real) {
    int from = Math.max(filledTo, indexAt(run.nanosAt(real.from())));
    int to = indexAt(run.nanosAt(real.to() - 1) + 1);
    if (to <= from) {
      return;
    }
    List<Run.Anchor> anchors = run.anchors();
    for (int a = run.anchorOf(real.from()), at = from; at < to; a++) {
      int end = a + 1 < anchors.size() ? Math.min(to, indexAt(anchors.get(a + 1).nanos())) : to;
      if (end > at) {
        interpolate(run.samples(), real, anchors.get(a), at, end);
        at = end;
      }
    }
    stretches.add(new Resampled.Stretch(new Span(from, to), run.rateHz()));
    filledTo = to;
  }

  private void interpolate(double[] x, Span real, Run.Anchor clock, int from, int to) {
    double step = clock.rateHz() / grid.rateHz();
    double start =
        clock.index() + (grid.nanosAt(first + from) - clock.nanos()) * 1e-9 * clock.rateHz();
    SincKernel kernel = SincKernel.forStep(step);
    Simd simd = Simd.best();
    for (int k = from; k < to; k++) {
      long position = (long) ((start + (k - from) * step) * SincKernel.PHASES + 0.5);
      int sample = (int) (position / SincKernel.PHASES);
      int phase = (int) (position % SincKernel.PHASES);
      int firstTap = sample - kernel.reach() + 1;
      if (phase == 0 && kernel.passesSamples()) {
        out[k] = held(x, real, sample);
      } else if (firstTap >= real.from() && sample + kernel.reach() < real.to()) {
        double[] taps = kernel.taps(phase);
        out[k] = simd.dot(taps, 0, x, firstTap, taps.length);
      } else {
        out[k] = atEdge(x, real, kernel.taps(phase), firstTap);
      }
    }
  }

  private static double held(double[] x, Span real, int sample) {
    return x[Math.max(real.from(), Math.min(real.to() - 1, sample))];
  }

  /** Continues the data past its ends by point reflection, which keeps both level and slope. */
  private static double atEdge(double[] x, Span real, double[] taps, int firstTap) {
    double sum = 0;
    for (int i = 0; i < taps.length; i++) {
      int sample = firstTap + i;
      int edge = Math.max(real.from(), Math.min(real.to() - 1, sample));
      sum += taps[i] * (2 * x[edge] - held(x, real, 2 * edge - sample));
    }
    return sum;
  }
}
