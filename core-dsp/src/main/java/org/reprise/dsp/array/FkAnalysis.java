package org.reprise.dsp.array;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.simd.Simd.Complex;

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

  private final int frequencies;

  /**
   * Tapered Fourier bases: for each sample a padded row, with a cosine and a sine per frequency.
   */
  private final float[] basis;

  // Steering is an east factor times a north factor, so a row of the grid is one vector loop. Both
  // are by frequency, then at {@code channel * width + grid index}.
  private final Complex[] east;
  private final Complex[] north;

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
    this.frequencies = Math.max(3, (int) Math.round(bandwidthHz * windowSamples / rateHz) + 1);
    this.lowHz = band.lowHz();
    this.stepHz = bandwidthHz / (frequencies - 1);
    this.step =
        Math.min(rangeSPerKm / 4, 1 / (3 * band.highHz() * geometry.apertureKm())) / fineness;
    this.steps = Math.min(maxSteps, (int) Math.ceil(rangeSPerKm / step));
    this.width = Simd.padded(2 * steps + 1);
    int row = Simd.padded(2 * frequencies);
    this.basis = new float[windowSamples * row];
    for (int i = 0; i < windowSamples; i++) {
      double fromEnd = Math.min(i + 0.5, windowSamples - i - 0.5) / windowSamples / TAPERED_SHARE;
      double taper = fromEnd < 1 ? 0.5 - 0.5 * Math.cos(Math.PI * fromEnd) : 1;
      Phasor phasor = new Phasor(lowHz, stepHz, -i / rateHz);
      for (int f = 0; f < frequencies; f++, phasor.advance()) {
        basis[i * row + 2 * f] = (float) phasor.re(taper, 0);
        basis[i * row + 2 * f + 1] = (float) phasor.im(taper, 0);
      }
    }
    this.east = steering(ArrayGeometry.Site::eastKm);
    this.north = steering(ArrayGeometry.Site::northKm);
  }

  private Complex[] steering(ToDoubleFunction<ArrayGeometry.Site> coordinateKm) {
    int channels = geometry.sites().size();
    Complex[] factors = new Complex[frequencies];
    Arrays.setAll(factors, f -> new Complex(channels * width));
    for (int c = 0; c < channels; c++) {
      double km = coordinateKm.applyAsDouble(geometry.sites().get(c));
      for (int j = 0; j <= 2 * steps; j++) {
        Phasor phasor = new Phasor(lowHz, stepHz, (j - steps) * step * km);
        for (int f = 0; f < frequencies; f++, phasor.advance()) {
          factors[f].re()[c * width + j] = (float) phasor.re(1, 0);
          factors[f].im()[c * width + j] = (float) phasor.im(1, 0);
        }
      }
    }
    return factors;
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
    float[] power = power(spectra);
    int best = steps * width + steps;
    for (int at = 0; at < power.length; at++) {
      at = Simd.best().firstAbove(power, at, power.length, power[best], false);
      best = at < power.length ? at : best;
    }
    int bestEast = best / width;
    Slowness start = new Slowness((bestEast - steps) * step, (best % width - steps) * step);
    FkPeak top = spectra.climb(geometry, start, step);
    return new FkPeak(
        new Slowness(
            centre.east() + top.slowness().east(), centre.north() + top.slowness().north()),
        Math.min(1, top.relativePower()));
  }

  /** Relative power by east and north index; the middle is zero, and a step {@link #stepSPerKm}. */
  public float[][] map(float[][] traces, int from) {
    float[] power = power(spectra(traces, from, new double[traces.length], Slowness.ZERO));
    float[][] map = new float[2 * steps + 1][];
    Arrays.setAll(map, i -> Arrays.copyOfRange(power, i * width, i * width + map.length));
    return map;
  }

  public double stepSPerKm() {
    return step;
  }

  /** Every channel gets the same power, so that none prevails by its gain or a local noise. */
  private BandSpectra spectra(float[][] traces, int from, double[] delaysSeconds, Slowness centre) {
    Simd simd = Simd.best();
    float[] bins = new float[Simd.padded(2 * frequencies)];
    float[][] re = new float[frequencies][traces.length];
    float[][] im = new float[frequencies][traces.length];
    for (int c = 0; c < traces.length; c++) {
      double advance = centre.delaySeconds(geometry.sites().get(c)) - delaysSeconds[c];
      Phasor phasor = new Phasor(lowHz, stepHz, advance);
      simd.project(basis, traces[c], from, bins);
      double power = 0;
      for (int f = 0; f < frequencies; f++, phasor.advance()) {
        double a = bins[2 * f];
        double b = bins[2 * f + 1];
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

  /** At {@code east index * width + north index}. */
  private float[] power(BandSpectra spectra) {
    float[] power = new float[(2 * steps + 1) * width];
    for (int f = 0; f < frequencies; f++) {
      Simd.best()
          .addBeamPower(new Complex(spectra.re()[f], spectra.im()[f]), east[f], north[f], power);
    }
    return power;
  }
}
