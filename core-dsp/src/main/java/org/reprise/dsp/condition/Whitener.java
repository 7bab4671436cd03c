package org.reprise.dsp.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jtransforms.fft.DoubleFFT_1D;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * A zero-phase filter that flattens one channel's noise within a band. A matched filter is best in
 * white noise, so a wide band then does as well as the best narrow one. Whitened noise has the same
 * level on every channel.
 */
public final class Whitener {
  /** The samples that the filter reads on either side, and so takes off each end of a stretch. */
  public static final int REACH = 64;

  /**
   * The filter is flat up to this share of a recorder's Nyquist frequency, where its own filter
   * sets in.
   */
  static final double USABLE_SHARE = 0.8;

  private static final double STOP_SHARE = 0.9;
  private static final int SIZE = 2 * REACH;
  private static final int MOST_SEGMENTS = 1024;

  /** Low enough to be noise where signals fill half of a short file. */
  private static final double NOISE_PERCENTILE = 30;

  /** No frequency is raised by more than 50 dB against the noisiest. */
  private static final double WATER_LEVEL = 1e-5;

  private static final DoubleFFT_1D FFT = new DoubleFFT_1D(SIZE);
  private static final double[] HANN =
      IntStream.rangeClosed(0, SIZE)
          .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / SIZE))
          .toArray();

  private final float[] taps = new float[SIZE + 1];

  /** From a channel that has been through the band-pass. */
  public Whitener(Series plain, BandPass band, double recordedRateHz) {
    double[] noise = noisePower(plain);
    double floor = WATER_LEVEL * Arrays.stream(noise).max().orElseThrow();
    double[] response = new double[SIZE];
    for (int bin = 1; floor > 0 && bin < REACH; bin++) {
      double hz = bin * band.grid().rateHz() / SIZE;
      double belowNyquist = (STOP_SHARE - 2 * hz / recordedRateHz) / (STOP_SHARE - USABLE_SHARE);
      response[2 * bin] =
          Math.max(0, Math.min(1, belowNyquist)) * band.gainAt(hz) / Math.sqrt(noise[bin] + floor);
    }
    FFT.realInverse(response, true);
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) (HANN[i] * response[Math.abs(i - REACH)]);
    }
  }

  /** By frequency bin; zero without a whole segment of data. */
  private static double[] noisePower(Series plain) {
    int step = Math.max(REACH, plain.valid().stream().mapToInt(Span::length).sum() / MOST_SEGMENTS);
    int[] starts =
        plain.valid().stream()
            .flatMapToInt(
                span ->
                    IntStream.iterate(span.from(), at -> at + SIZE <= span.to(), at -> at + step))
            .toArray();
    if (starts.length == 0) {
      return new double[REACH];
    }
    double[][] powers = new double[REACH][starts.length];
    double[] segment = new double[SIZE];
    for (int s = 0; s < starts.length; s++) {
      for (int i = 0; i < SIZE; i++) {
        segment[i] = HANN[i] * plain.samples()[starts[s] + i];
      }
      FFT.realForward(segment);
      for (int bin = 1; bin < REACH; bin++) {
        powers[bin][s] =
            (segment[2 * bin] * segment[2 * bin] + segment[2 * bin + 1] * segment[2 * bin + 1])
                / SIZE;
      }
    }
    return Arrays.stream(powers).mapToDouble(new Percentile(NOISE_PERCENTILE)::evaluate).toArray();
  }

  public Series apply(Series plain) {
    float[] out = new float[plain.samples().length];
    List<Span> valid = new ArrayList<>();
    for (Span span : plain.valid()) {
      if (span.length() > SIZE) {
        float[] own = new float[span.length() - SIZE];
        Simd.best().slide(taps, plain.samples(), span.from(), own);
        System.arraycopy(own, 0, out, span.from() + REACH, own.length);
        valid.add(new Span(span.from() + REACH, span.to() - REACH));
      }
    }
    return new Series(out, valid);
  }
}
