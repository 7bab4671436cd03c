package org.reprise.jobs.analysis.report;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Samples as the points of a line. */
final class Traces {
  /** A trace's largest swing, in rows. */
  static final double SWING = 0.48;

  private Traces() {}

  static double[] times(double firstSeconds, int count, double rateHz) {
    return IntStream.range(0, count).mapToDouble(i -> firstSeconds + i / rateHz).toArray();
  }

  static double[] values(float[] samples, double zero, double scale) {
    return IntStream.range(0, samples.length).mapToDouble(i -> zero + scale * samples[i]).toArray();
  }

  static double largest(float[] samples) {
    return Arrays.stream(values(samples, 0, 1))
        .filter(Double::isFinite)
        .map(Math::abs)
        .reduce(1e-30, Math::max);
  }

  static double rms(float[] samples) {
    return Math.sqrt(Arrays.stream(values(samples, 0, 1)).map(x -> x * x).average().orElse(0));
  }
}
