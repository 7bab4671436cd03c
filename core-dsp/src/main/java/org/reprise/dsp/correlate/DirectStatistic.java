package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The statistic at single lags, by direct sums, for where the kernel's trace is no longer at hand.
 */
public final class DirectStatistic {
  private final Wavefield template;
  private final List<Series> data;
  private final Statistic statistic;
  private final double[] energies;

  public DirectStatistic(Wavefield template, List<Series> data, Statistic statistic) {
    this.template = template;
    this.data = data;
    this.statistic = statistic;
    this.energies =
        IntStream.range(0, template.channels().length).mapToDouble(template::energy).toArray();
  }

  public Wavefield template() {
    return template;
  }

  /** The lags that the kernel's trace has. */
  public List<Trace.Stretch> stretches() {
    int lags = Math.max(0, data.get(0).samples().length - template.shape().span() + 1);
    return WorkingChannels.of(template, data, lags).stream()
        .map(own -> new Trace.Stretch(own.lags(), own.count()))
        .toList();
  }

  /** The value at a lag, on the channels that work there; zero if none does. */
  public float at(int lag) {
    int[] working = ChannelTraces.working(template, data, lag);
    return working.length == 0 ? 0 : at(working, new Span(lag, lag + 1))[0];
  }

  /** Goes uphill to an extreme of a sign, and leaves its value and its neighbours' in a trace. */
  public int climb(int start, int side, float[] values) {
    int lag = Math.max(1, Math.min(values.length - 2, start));
    for (int near = lag - 1; near <= lag + 1; near++) {
      values[near] = at(near);
    }
    int way = side * values[lag - 1] > side * values[lag + 1] ? -1 : 1;
    while (side * values[lag + way] > side * values[lag]
        && lag + 2 * way >= 0
        && lag + 2 * way < values.length) {
      lag += way;
      values[lag + way] = at(lag + way);
    }
    return lag;
  }

  /** The same at a few lags in a row. */
  public float[] along(Span lags) {
    int[] working = ChannelTraces.working(template, data, lags.from());
    if (working.length > 0
        && Arrays.equals(working, ChannelTraces.working(template, data, lags.to() - 1))) {
      return at(working, lags);
    }
    float[] values = new float[lags.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] = at(lags.from() + i);
    }
    return values;
  }

  /** The values at some lags, at each of which these windows must lie on real data. */
  public float[] at(int[] working, Span lags) {
    Simd simd = Simd.best();
    int length = template.length();
    double templateEnergy = 0;
    for (int w : working) {
      templateEnergy += energies[w];
    }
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
        terms += weight * statistic.term(coefficient(product, energies[w], energy));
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
