package org.reprise.dsp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.reprise.dsp.array.ArrayGeometry;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.condition.Resampled;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/** Seeded test signals. */
public final class Noise {
  private Noise() {}

  public static double[] white(Random random, int count) {
    double[] x = new double[count];
    Arrays.setAll(x, i -> random.nextGaussian());
    return x;
  }

  /** Band-limited noise of unit RMS, without the filter's start-up. */
  public static float[] inBand(Random random, int count, BandPass band) {
    int skip = band.startUpSamples();
    Span all = new Span(0, count + skip);
    Resampled raw =
        new Resampled(white(random, all.to()), List.of(new Resampled.Stretch(all, 1e9)));
    float[] x = band.apply(raw).window(skip, count);
    float rms = (float) Math.sqrt(Simd.best().dot(x, 0, x, 0, count) / count);
    for (int i = 0; i < count; i++) {
      x[i] /= rms;
    }
    return x;
  }

  /** A centre and rings, about 3 km across. */
  public static ArrayGeometry rings(int... counts) {
    List<ArrayGeometry.Site> sites = new ArrayList<>(List.of(new ArrayGeometry.Site(0, 0)));
    for (int ring = 0; ring < counts.length; ring++) {
      double radius = 1.5 / Math.pow(2.15, counts.length - 1 - ring);
      for (int i = 0; i < counts[ring]; i++) {
        double angle = 2 * Math.PI * i / counts[ring] + ring;
        sites.add(new ArrayGeometry.Site(radius * Math.sin(angle), radius * Math.cos(angle)));
      }
    }
    return new ArrayGeometry(sites);
  }
}
