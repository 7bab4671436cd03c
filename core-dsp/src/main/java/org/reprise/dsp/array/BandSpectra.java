package org.reprise.dsp.array;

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
    // Per frequency, the steered spectra summed with the weights 1, x, y, xx, xy and yy.
    double[] sums = new double[12 * re.length];
    for (int c = 0; c < re[0].length; c++) {
      ArrayGeometry.Site site = geometry.sites().get(c);
      double x = site.eastKm();
      double y = site.northKm();
      double[] weights = {1, x, y, x * x, x * y, y * y};
      Phasor phasor = new Phasor(firstHz, stepHz, slowness.delaySeconds(site));
      for (int f = 0; f < re.length; f++, phasor.advance()) {
        double steeredRe = phasor.re(re[f][c], im[f][c]);
        double steeredIm = phasor.im(re[f][c], im[f][c]);
        for (int w = 0; w < 6; w++) {
          sums[12 * f + 2 * w] += weights[w] * steeredRe;
          sums[12 * f + 2 * w + 1] += weights[w] * steeredIm;
        }
      }
    }
    double[] d = new double[6];
    for (int f = 0; f < re.length; f++) {
      double omega = 2 * Math.PI * (firstHz + f * stepHz);
      int b = 12 * f;
      d[0] += inPhase(sums, b, b);
      d[1] += 2 * omega * (sums[b + 1] * sums[b + 2] - sums[b] * sums[b + 3]);
      d[2] += 2 * omega * (sums[b + 1] * sums[b + 4] - sums[b] * sums[b + 5]);
      d[3] += 2 * omega * omega * (inPhase(sums, b + 2, b + 2) - inPhase(sums, b, b + 6));
      d[4] += 2 * omega * omega * (inPhase(sums, b + 2, b + 4) - inPhase(sums, b, b + 8));
      d[5] += 2 * omega * omega * (inPhase(sums, b + 4, b + 4) - inPhase(sums, b, b + 10));
    }
    return new Surface(d[0], d[1], d[2], d[3], d[4], d[5]);
  }

  private static double inPhase(double[] sums, int a, int b) {
    return sums[a] * sums[b] + sums[a + 1] * sums[b + 1];
  }
}
