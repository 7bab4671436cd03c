package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.List;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The statistic at single lags, by direct sums, for where the kernel's trace is no longer at hand.
 */
public record DirectStatistic(Wavefield template, List<Series> data, Statistic statistic) {
  /** The values at some lags, at each of which these windows must lie on real data. */
  public float[] at(int[] working, Span lags) {
    Simd simd = Simd.best();
    int length = template.length();
    double[] energies = Arrays.stream(working).mapToDouble(template::energy).toArray();
    double templateEnergy = Arrays.stream(energies).sum();
    float[] values = new float[lags.length()];
    for (int lag = lags.from(); lag < lags.to(); lag++) {
      double terms = 0;
      double weights = 0;
      double products = 0;
      double dataEnergy = 0;
      for (int i = 0; i < working.length; i++) {
        int w = working[i];
        float[] x = data.get(template.channels()[w]).samples();
        int from = lag + template.offsets()[w];
        double product = simd.dot(template.windows()[w], 0, x, from, length);
        double energy = simd.dot(x, from, x, from, length);
        double weight = statistic.kind() == Statistic.Kind.STACK ? template.weights()[w] : 1;
        terms += weight * statistic.term(coefficient(product, energies[i], energy));
        weights += weight;
        products += product;
        dataEnergy += energy;
      }
      values[lag - lags.from()] =
          (float)
              (statistic.kind() == Statistic.Kind.JOINT
                  ? coefficient(products, templateEnergy, dataEnergy)
                  : statistic.ofMean(terms / weights));
    }
    return values;
  }

  private static double coefficient(double product, double energy, double otherEnergy) {
    return energy * otherEnergy > 0 ? product / Math.sqrt(energy * otherEnergy) : 0;
  }
}
