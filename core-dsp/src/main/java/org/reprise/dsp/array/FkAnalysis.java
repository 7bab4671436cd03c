package org.reprise.dsp.array;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.simd.Simd;

/**
 * Broadband f-k analysis for one array, band and window length. On correlation traces the slowness
 * is the signal's minus the master's (Gibbons and Ringdal 2006, section 4).
 */
public final class FkAnalysis {
  /** Bounds the cost at large arrays, where the range then shrinks with the beam's width. */
  private static final int MAX_STEPS = 40;

  private static final double TAPERED_SHARE = 0.1;

  private final ArrayGeometry geometry;
  private final double lowHz;
  private final double stepHz;
  private final double step;
  private final int steps;
  private final int width;

  /** Tapered Fourier bases, by frequency and sample. */
  private final float[][] cosines;

  private final float[][] sines;

  // Steering is an east factor times a north factor, so a row of the grid is one vector loop.
  private final Steering east;
  private final Steering north;

  /** By frequency, then {@code channel * width + grid index}. */
  private record Steering(float[][] re, float[][] im) {}

  /** Searches up to {@code rangeSPerKm} east and north of a centre, or 40 grid steps if less. */
  public static FkAnalysis quick(
      ArrayGeometry geometry, BandPass band, int windowSamples, double rangeSPerKm) {
    return new FkAnalysis(geometry, band, windowSamples, rangeSPerKm, MAX_STEPS, 1);
  }

  /** Searches the whole range, on a grid {@code fineness} times denser than the search needs. */
  public static FkAnalysis thorough(
      ArrayGeometry geometry, BandPass band, int windowSamples, double rangeSPerKm, int fineness) {
    return new FkAnalysis(geometry, band, windowSamples, rangeSPerKm, 10 * MAX_STEPS, fineness);
  }

  private FkAnalysis(
      ArrayGeometry geometry,
      BandPass band,
      int windowSamples,
      double rangeSPerKm,
      int maxSteps,
      int fineness) {
    this.geometry = geometry;
    double bandwidthHz = band.highHz() - band.lowHz();
    double rateHz = band.grid().rateHz();
    int frequencies = Math.max(3, (int) Math.round(bandwidthHz * windowSamples / rateHz) + 1);
    this.lowHz = band.lowHz();
    this.stepHz = bandwidthHz / (frequencies - 1);
    this.step =
        Math.min(rangeSPerKm / 4, 1 / (3 * band.highHz() * geometry.apertureKm())) / fineness;
    this.steps = Math.min(maxSteps, (int) Math.ceil(rangeSPerKm / step));
    this.width = (2 * steps + 16) / 16 * 16;
    this.cosines = new float[frequencies][windowSamples];
    this.sines = new float[frequencies][windowSamples];
    for (int i = 0; i < windowSamples; i++) {
      double fromEnd = Math.min(i + 0.5, windowSamples - i - 0.5) / windowSamples / TAPERED_SHARE;
      double taper = fromEnd < 1 ? 0.5 - 0.5 * Math.cos(Math.PI * fromEnd) : 1;
      Phasor phasor = new Phasor(lowHz, stepHz, -i / rateHz);
      for (int f = 0; f < frequencies; f++, phasor.advance()) {
        cosines[f][i] = (float) phasor.re(taper, 0);
        sines[f][i] = (float) phasor.im(taper, 0);
      }
    }
    this.east = steering(ArrayGeometry.Site::eastKm);
    this.north = steering(ArrayGeometry.Site::northKm);
  }

  private Steering steering(ToDoubleFunction<ArrayGeometry.Site> coordinateKm) {
    int channels = geometry.sites().size();
    float[][] re = new float[cosines.length][channels * width];
    float[][] im = new float[cosines.length][channels * width];
    for (int c = 0; c < channels; c++) {
      double km = coordinateKm.applyAsDouble(geometry.sites().get(c));
      for (int j = 0; j <= 2 * steps; j++) {
        Phasor phasor = new Phasor(lowHz, stepHz, (j - steps) * step * km);
        for (int f = 0; f < re.length; f++, phasor.advance()) {
          re[f][c * width + j] = (float) phasor.re(1, 0);
          im[f][c * width + j] = (float) phasor.im(1, 0);
        }
      }
    }
    return new Steering(re, im);
  }

  /** The peak for simultaneous windows that start at index {@code from} of one trace per site. */
  public FkPeak peak(float[][] traces, int from) {
    return peak(traces, from, new double[traces.length], Slowness.ZERO);
  }

  /**
   * The peak near a slowness, for windows cut with a moveout.
   *
   * @param delaysSeconds how much later than at the reference point each trace starts
   */
  public FkPeak peak(float[][] traces, int from, double[] delaysSeconds, Slowness centre) {
    BandSpectra spectra = spectra(traces, from, delaysSeconds, centre);
    float[][] power = power(spectra);
    int bestEast = steps;
    int bestNorth = steps;
    float best = power[steps][steps];
    for (int i = 0; i < power.length; i++) {
      for (int j = 0; j < power.length; j++) {
        j = Simd.best().firstAbove(power[i], j, width, best, false);
        if (j < width) {
          best = power[i][j];
          bestEast = i;
          bestNorth = j;
        }
      }
    }
    Slowness start = new Slowness((bestEast - steps) * step, (bestNorth - steps) * step);
    FkPeak top = spectra.climb(geometry, start, step);
    return new FkPeak(
        new Slowness(
            centre.east() + top.slowness().east(), centre.north() + top.slowness().north()),
        Math.min(1, top.relativePower()));
  }

  /** Relative power by east and north index; the middle is zero, and a step {@link #stepSPerKm}. */
  public float[][] map(float[][] traces, int from) {
    float[][] power = power(spectra(traces, from, new double[traces.length], Slowness.ZERO));
    return Arrays.stream(power)
        .map(row -> Arrays.copyOf(row, power.length))
        .toArray(float[][]::new);
  }

  public double stepSPerKm() {
    return step;
  }

  /** Every channel gets the same power, so that none prevails by its gain or a local noise. */
  private BandSpectra spectra(float[][] traces, int from, double[] delaysSeconds, Slowness centre) {
    Simd simd = Simd.best();
    int frequencies = cosines.length;
    float[][] re = new float[frequencies][traces.length];
    float[][] im = new float[frequencies][traces.length];
    for (int c = 0; c < traces.length; c++) {
      double advance = centre.delaySeconds(geometry.sites().get(c)) - delaysSeconds[c];
      Phasor phasor = new Phasor(lowHz, stepHz, advance);
      double power = 0;
      for (int f = 0; f < frequencies; f++, phasor.advance()) {
        double a = simd.dot(cosines[f], 0, traces[c], from, cosines[f].length);
        double b = simd.dot(sines[f], 0, traces[c], from, sines[f].length);
        re[f][c] = (float) phasor.re(a, b);
        im[f][c] = (float) phasor.im(a, b);
        power += a * a + b * b;
      }
      float scale = power > 0 ? (float) (1 / (Math.sqrt(power) * traces.length)) : 0;
      for (int f = 0; f < frequencies; f++) {
        re[f][c] *= scale;
        im[f][c] *= scale;
      }
    }
    return new BandSpectra(lowHz, stepHz, re, im);
  }

  private float[][] power(BandSpectra spectra) {
    Simd simd = Simd.best();
    int channels = geometry.sites().size();
    float[][] power = new float[2 * steps + 1][width];
    float[] re = new float[channels];
    float[] im = new float[channels];
    for (int f = 0; f < cosines.length; f++) {
      float[] dataRe = spectra.re()[f];
      float[] dataIm = spectra.im()[f];
      float[] eastRe = east.re()[f];
      float[] eastIm = east.im()[f];
      for (int i = 0; i < power.length; i++) {
        for (int c = 0, at = i; c < channels; c++, at += width) {
          re[c] = dataRe[c] * eastRe[at] - dataIm[c] * eastIm[at];
          im[c] = dataRe[c] * eastIm[at] + dataIm[c] * eastRe[at];
        }
        simd.addBeamPower(re, im, north.re()[f], north.im()[f], power[i]);
      }
    }
    return power;
  }
}
