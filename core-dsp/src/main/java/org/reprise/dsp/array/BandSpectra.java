package org.reprise.dsp.array;

import java.util.List;

/**
 * The channels' spectra at evenly spaced frequencies, scaled to a total power of one.
 *
 * @param re by frequency, then channel
 */
record BandSpectra(double firstHz, double stepHz, float[][] re, float[][] im) {
  private static final int NEWTON_STEPS = 6;

  /** The beam's power at a slowness, with its first and second derivatives by east and north. */
  private record Surface(double power, double e, double n, double ee, double en, double nn) {}

  /** Climbs from a grid point to the top of its peak by Newton's method. */
  FkPeak climb(ArrayGeometry geometry, Slowness start, double gridStep) {
    Slowness at = start;
    Surface here = surface(geometry, at);
    double reach = gridStep;
    for (int i = 0; i < NEWTON_STEPS; i++) {
      double determinant = here.ee * here.nn - here.en * here.en;
      boolean concave = determinant > 0 && here.ee < 0;
      double east = concave ? (here.en * here.n - here.nn * here.e) / determinant : here.e;
      double north = concave ? (here.en * here.e - here.ee * here.n) / determinant : here.n;
      double length = Math.sqrt(east * east + north * north);
      if (!(length > 1e-3 * gridStep)) {
        break;
      }
      double scale = concave ? Math.min(1, reach / length) : reach / 2 / length;
      Slowness next = new Slowness(at.east() + scale * east, at.north() + scale * north);
      Surface there = surface(geometry, next);
      if (there.power > here.power) {
        at = next;
        here = there;
      } else {
        reach = scale * length / 2;
      }
    }
    return new FkPeak(at, here.power);
  }

  private Surface surface(ArrayGeometry geometry, Slowness slowness) {
    List<ArrayGeometry.Site> sites = geometry.sites();
    Phasor[] phasors = new Phasor[sites.size()];
    for (int c = 0; c < phasors.length; c++) {
      phasors[c] = new Phasor(firstHz, stepHz, slowness.delaySeconds(sites.get(c)));
    }
    double[] d = new double[6];
    for (int f = 0; f < re.length; f++) {
      // The steered spectra, summed with the weights 1, x, y, xx, xy and yy.
      Sum one = new Sum();
      Sum x = new Sum();
      Sum y = new Sum();
      Sum xx = new Sum();
      Sum xy = new Sum();
      Sum yy = new Sum();
      for (int c = 0; c < phasors.length; c++) {
        double east = sites.get(c).eastKm();
        double north = sites.get(c).northKm();
        double a = phasors[c].re(re[f][c], im[f][c]);
        double b = phasors[c].im(re[f][c], im[f][c]);
        phasors[c].advance();
        one.add(1, a, b);
        x.add(east, a, b);
        y.add(north, a, b);
        xx.add(east * east, a, b);
        xy.add(east * north, a, b);
        yy.add(north * north, a, b);
      }
      double omega = 2 * Math.PI * (firstHz + f * stepHz);
      d[0] += one.inPhase(one);
      d[1] += 2 * omega * one.inQuadrature(x);
      d[2] += 2 * omega * one.inQuadrature(y);
      d[3] += 2 * omega * omega * (x.inPhase(x) - one.inPhase(xx));
      d[4] += 2 * omega * omega * (x.inPhase(y) - one.inPhase(xy));
      d[5] += 2 * omega * omega * (y.inPhase(y) - one.inPhase(yy));
    }
    return new Surface(d[0], d[1], d[2], d[3], d[4], d[5]);
  }

  private static final class Sum {
    private double re;
    private double im;

    void add(double weight, double termRe, double termIm) {
      re += weight * termRe;
      im += weight * termIm;
    }

    double inPhase(Sum other) {
      return re * other.re + im * other.im;
    }

    double inQuadrature(Sum other) {
      return im * other.re - re * other.im;
    }
  }
}
