package org.reprise.dsp.subspace;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;

/**
 * A subspace's vectors correlated with a stretch of data, and what follows from that for its
 * members.
 */
public final class BasisTraces {
  private static final int MOST_SAMPLES = 8192;

  /** Lags at which the first vector is this many times its noise hold signals. */
  private static final double NOISE_LIMIT = 4;

  private final Subspace subspace;
  private final float[][] traces;
  private final List<Trace.Stretch> stretches;
  private final NoiseLevel noise;
  private final float[] probe;
  private final NoiseLevel probeNoise;
  private final double[][] covariance;

  /**
   * Takes the {@link Subspace#scaleOf scaled} traces of {@link Subspace#correlated}, which must
   * last as long as this does.
   */
  public BasisTraces(Subspace subspace, float[][] traces, List<Trace.Stretch> stretches) {
    this.subspace = subspace;
    this.traces = Arrays.copyOf(traces, subspace.vectors().size());
    this.stretches = stretches;
    this.noise = NoiseLevel.of(new Trace(traces[0], stretches), subspace.vectors().get(0).length());
    this.probe = traces[this.traces.length];
    this.probeNoise = NoiseLevel.of(new Trace(probe, stretches), subspace.probeInFrame().length());
    this.covariance = new double[this.traces.length][this.traces.length];
    int step = 1 + traces[0].length / MOST_SAMPLES;
    for (NoiseLevel.Block block : noise.blocks()) {
      for (int lag = (block.lags().from() + step - 1) / step * step;
          lag < block.lags().to();
          lag += step) {
        for (int a = 0;
            a < covariance.length && Math.abs(traces[0][lag]) < NOISE_LIMIT * block.sigma();
            a++) {
          for (int b = 0; b < covariance.length; b++) {
            covariance[a][b] += traces[a][lag] * traces[b][lag];
          }
        }
      }
    }
  }

  public Subspace subspace() {
    return subspace;
  }

  /** The probe's trace, and below its noise. */
  public float[] probe() {
    return probe;
  }

  public NoiseLevel probeNoise() {
    return probeNoise;
  }

  /** That of the first vector. */
  public NoiseLevel noise() {
    return noise;
  }

  List<Trace.Stretch> stretches() {
    return stretches;
  }

  /** The noise level of a member's combination over the first vector's. */
  public double spread(int member) {
    float[] own = subspace.coordinates()[member];
    double variance = 0;
    for (int a = 0; a < own.length; a++) {
      for (int b = 0; b < own.length; b++) {
        variance += own[a] * covariance[a][b] * own[b];
      }
    }
    return variance > 0 && covariance[0][0] > 0
        ? Math.sqrt(variance / covariance[0][0])
        : subspace.norms()[member];
  }

  /**
   * That of a member's own trace. It stands to the probe's as their combinations do, made up for
   * what those leave out.
   */
  public NoiseLevel noiseOf(int member, int shift) {
    return probeNoise.moved(
        shift, subspace.norms()[subspace.probe()] * madeUp(member) / madeUp(subspace.probe()));
  }

  private double madeUp(int member) {
    return subspace.kept(member) > 0.1
        ? spread(member) / Math.sqrt(subspace.kept(member))
        : subspace.norms()[member];
  }

  /** A member's combination at a lag of the frame. */
  float at(int member, int lag) {
    float[] own = subspace.coordinates()[member];
    float sum = 0;
    for (int k = 0; k < own.length; k++) {
      sum += own[k] * traces[k][lag];
    }
    return sum;
  }

  /** The same at some lags, written from {@code to} on. */
  void combine(int member, Span lags, float[] out, int to) {
    Arrays.fill(out, to, to + lags.length(), 0);
    for (int k = 0; k < traces.length; k++) {
      Simd.best()
          .addScaled(
              traces[k], lags.from(), subspace.coordinates()[member][k], 0, out, to, lags.length());
    }
  }

  /** The sine of the angle between a member and the first vector. */
  double offAxis(int member) {
    double along = subspace.coordinates()[member][0] / subspace.norms()[member];
    return along > 0 ? Math.sqrt(Math.max(0, 1 - along * along / subspace.kept(member))) : 1;
  }

  /**
   * Writes the most that a combination of length 1 can be at an angle to the first vector times a
   * sign, or with 0 times either.
   */
  void envelope(double sine, int sign, float offset, float[] out) {
    int length = traces[0].length;
    Arrays.fill(out, 0, length, 0);
    for (int k = 1; k < traces.length; k++) {
      Simd.best().addSquares(out, traces[k], length);
    }
    float across = (float) sine;
    for (int i = 0; i < length; i++) {
      out[i] = across * (float) Math.sqrt(out[i]);
    }
    float cosine = (float) Math.sqrt(1 - sine * sine);
    if (sign != 0) {
      Simd.best().addScaled(traces[0], 0, sign * cosine, offset, out, 0, length);
      return;
    }
    float[] first = traces[0];
    for (int i = 0; i < length; i++) {
      out[i] += cosine * Math.abs(first[i]) + offset;
    }
  }

  /**
   * Writes the trace that stands for the family in a network's sum: the envelope at its members'
   * usual angle, less what noise adds to that.
   */
  public void forSum(int sign, float[] out) {
    double sine =
        Math.sqrt(
            IntStream.range(0, subspace.norms().length)
                .mapToDouble(m -> Math.pow(offAxis(m), 2))
                .average()
                .orElseThrow());
    envelope(
        sine,
        sign,
        (float) (-sine * Math.sqrt(Math.max(0, traces.length - 1.5)) * noise.lowest()),
        out);
  }

  public int lags() {
    return traces[0].length;
  }
}
