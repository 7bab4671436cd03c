package org.reprise.dsp.amplitude;

import java.util.Optional;
import java.util.OptionalDouble;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.series.WindowSums;
import org.reprise.dsp.simd.Simd;

/** The RMS of a signal's loudest four seconds over that of up to twenty seconds of noise. */
public final class SignalToNoise {
  public static final double NOISE_SECONDS = 20;
  private static final double SIGNAL_SECONDS = 4;
  private static final double LEAST_NOISE_SECONDS = 2;

  private SignalToNoise() {}

  /** Empty when under two seconds of real data come before {@code noiseEnd}. */
  public static OptionalDouble of(Series series, Span signal, int noiseEnd, SampleGrid grid) {
    int least = Math.max(1, grid.samples(LEAST_NOISE_SECONDS));
    Optional<Span> real = series.stretchAround(noiseEnd - least, least);
    if (real.isEmpty()) {
      return OptionalDouble.empty();
    }
    float[] x = series.samples();
    int from = Math.max(real.get().from(), noiseEnd - Math.max(least, grid.samples(NOISE_SECONDS)));
    double noise = Simd.best().dot(x, from, x, from, noiseEnd - from) / (noiseEnd - from);
    return noise > 0
        ? OptionalDouble.of(
            Math.sqrt(loudestPower(x, signal, grid.samples(SIGNAL_SECONDS)) / noise))
        : OptionalDouble.empty();
  }

  /** The highest mean square over so many samples of a span, or over all of a shorter one. */
  static double loudestPower(float[] x, Span signal, int samples) {
    int width = Math.min(signal.length(), Math.max(1, samples));
    double loudest = 0;
    for (double energy : WindowSums.ofSquares(x, signal, width)) {
      loudest = energy > loudest ? energy : loudest;
    }
    return loudest / width;
  }
}
