package org.reprise.dsp.condition;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Masks the straight lines with which some programs fill gaps. Level ones are {@link Plateaus}. */
final class Ramps {
  private static final int SHORTEST = 20;

  /** The data beside a line bends this many times more than rounding does. */
  private static final double LIVELY = 3;

  private Ramps() {}

  static void mask(Run run, Consumer<Defect> log) {
    double[] x = run.samples();
    for (int i = 1; i < x.length - 1; i += SHORTEST / 2) {
      double rounding = rounding(x[i]);
      if (!(bend(x, i) <= rounding)) {
        continue;
      }
      int from = i - 1;
      int last = i + 1;
      while (from > 0 && bend(x, from) <= Math.max(rounding, rounding(x[from]))) {
        from--;
      }
      while (last < x.length - 1 && bend(x, last) <= Math.max(rounding, rounding(x[last]))) {
        last++;
      }
      double limit = Math.max(rounding(x[from]), rounding(x[last]));
      if (last - from > SHORTEST
          && x[from + 3] != x[last - 3]
          && meanBend(x, from - SHORTEST, from) > LIVELY * limit
          && meanBend(x, last + 1, last + 1 + SHORTEST) > LIVELY * limit
          && isStraight(x, from + 3, last - 3, limit)) {
        Arrays.fill(x, from + 1, last, Double.NaN);
        log.accept(run.defect(Defect.Kind.FILLED, from + 1, last));
      }
      i = last;
    }
  }

  /** What rounding to counts, or to single precision, can bend a line by. */
  private static double rounding(double sample) {
    return sample == Math.rint(sample) ? 2 : 1e-6 * Math.abs(sample);
  }

  private static double bend(double[] x, int at) {
    return Math.abs(x[at + 1] - 2 * x[at] + x[at - 1]);
  }

  /** Zero where the samples are not all there. */
  private static double meanBend(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; from > 0 && to < x.length && i < to; i++) {
      sum += bend(x, i);
    }
    return sum / (to - from);
  }

  private static boolean isStraight(double[] x, int from, int last, double limit) {
    double slope = (x[last] - x[from]) / (last - from);
    return IntStream.range(from, last)
        .allMatch(i -> Math.abs(x[i] - x[from] - slope * (i - from)) <= limit);
  }
}
