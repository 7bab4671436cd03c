package org.reprise.dsp.array;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.StaLta;
import org.reprise.dsp.trigger.Trigger;

/**
 * Bowers's traces for channels that are already steered. Each value belongs to the middle of its
 * window.
 *
 * @param sample where in the channels each value lies
 * @param meanCc the mean correlation over all pairs of channels, averaged as Fisher's z
 */
public record FTrace(
    int[] sample,
    double[] beam,
    double[] semblance,
    double[] f,
    double[] probability,
    double[] staLta,
    double[] meanCc) {

  /**
   * The traces at every {@code step}th sample.
   *
   * @param snr the hypothesis: the amplitude of the signal over that of the noise, on the beam
   */
  public static FTrace of(
      float[][] steered,
      BandPass band,
      double windowSeconds,
      double ltaSeconds,
      double snr,
      int step) {
    int half = Math.max(1, band.grid().samples(windowSeconds / 2));
    int width = 2 * half + 1;
    int length = steered[0].length;
    int[] sample = IntStream.iterate(half, i -> i < length - half, i -> i + step).toArray();
    float[] beam = new float[length];
    for (float[] channel : steered) {
      for (int i = 0; i < length; i++) {
        beam[i] += channel[i] / steered.length;
      }
    }
    FStatistic statistic =
        new FStatistic(steered.length, windowSeconds * (band.highHz() - band.lowHz()));
    double[] sliding = FStatistic.semblance(steered, width);
    double[] semblance = Arrays.stream(sample).mapToDouble(i -> sliding[i - half]).toArray();
    double[] f = Arrays.stream(semblance).map(statistic::f).toArray();
    // The analyst begins the span in noise, whereas the span as a whole holds the signal.
    Trigger.Ratio ratio =
        new StaLta(width, band.grid().samples(ltaSeconds))
            .over(beam, new Span(0, length), new Span(0, Math.min(length, 5 * width)));
    return new FTrace(
        sample,
        Arrays.stream(sample).mapToDouble(i -> beam[i]).toArray(),
        semblance,
        f,
        Arrays.stream(f).map(value -> statistic.probability(value, snr)).toArray(),
        Arrays.stream(sample).mapToDouble(i -> ratio.at(i, 0, 0)).toArray(),
        Arrays.stream(sample)
            .mapToDouble(i -> meanCorrelation(steered, new Span(i - half, i + half + 1)))
            .toArray());
  }

  /** The mean correlation over all pairs of channels in a window, averaged as Fisher's z. */
  public static double meanCorrelation(float[][] channels, Span window) {
    Simd simd = Simd.best();
    int from = window.from();
    double[] norms =
        Arrays.stream(channels)
            .mapToDouble(x -> Math.sqrt(simd.dot(x, from, x, from, window.length())))
            .toArray();
    double sum = 0;
    for (int a = 0; a < channels.length; a++) {
      for (int b = 0; b < a; b++) {
        double cc =
            simd.dot(channels[a], from, channels[b], from, window.length()) / (norms[a] * norms[b]);
        sum += Double.isNaN(cc) ? 0 : FastMath.atanh(Math.max(-0.999999, Math.min(0.999999, cc)));
      }
    }
    return Math.tanh(2 * sum / (channels.length * (channels.length - 1.0)));
  }
}
