package org.reprise.dsp.subspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.Lanczos;
import org.reprise.dsp.simd.Simd;

/**
 * The leading singular vectors of a family's aligned templates. A linear statistic of a member is
 * then nearly a fixed combination of the vectors' statistics.
 *
 * @param vectors on the frame's channels and offsets. Laid end to end, each has the length 1, and
 *     its windows' lengths are their weights.
 * @param coordinates by member and vector
 * @param norms by member, the length that its coordinates would have with no vector left out
 * @param probe a middling member, which is correlated too: a sum over stations needs noise levels
 *     to a percent, and the vectors' are further off
 */
public record Subspace(
    List<Wavefield> vectors,
    float[][] coordinates,
    double[] norms,
    int probe,
    Wavefield probeInFrame) {
  /** The share of a member's signal that is to be kept. */
  private static final double KEPT = 0.9;

  private static final int MOST_VECTORS = 12;
  private static final int ITERATIONS = 8;

  /**
   * A template as it lies in the family.
   *
   * @param shift as in {@link Alignment}
   * @param signalShare the share of its energy that is not noise, which no vector need keep
   */
  public record Member(Wavefield template, double shift, double signalShare) {}

  /** With the fewest vectors that keep each member, up to some number. */
  public static Subspace of(Wavefield frame, List<Member> members, Statistic statistic, int most) {
    Simd simd = Simd.best();
    int size = frame.channels().length * frame.length();
    float[][] rest = new float[members.size()][size];
    double[] norms = new double[rest.length];
    double[] tolerated = new double[rest.length];
    for (int m = 0; m < rest.length; m++) {
      norms[m] = embed(frame, members.get(m), statistic, rest[m]);
      tolerated[m] = energy(rest[m]) * (1 - KEPT * members.get(m).signalShare);
    }
    float[][] whole = Arrays.stream(rest).map(float[]::clone).toArray(float[][]::new);
    List<Wavefield> vectors = new ArrayList<>();
    float[][] coordinates = new float[rest.length][MOST_VECTORS];
    do {
      float[] vector = leading(rest);
      for (int m = 0; m < rest.length; m++) {
        float along = (float) simd.dot(rest[m], 0, vector, 0, size);
        simd.addScaled(vector, 0, -along, 0, rest[m], 0, size);
        coordinates[m][vectors.size()] = (float) (along * norms[m]);
      }
      vectors.add(inWindows(frame, vector));
    } while (vectors.size() < Math.min(most, MOST_VECTORS)
        && IntStream.range(0, rest.length).anyMatch(m -> energy(rest[m]) > tolerated[m]));
    Arrays.setAll(coordinates, m -> Arrays.copyOf(coordinates[m], vectors.size()));
    int probe =
        IntStream.range(0, rest.length)
            .boxed()
            .sorted(Comparator.comparingDouble(m -> energy(rest[m]) - energy(whole[m])))
            .skip((rest.length - 1) / 2)
            .findFirst()
            .orElseThrow();
    simd.scale(
        whole[probe],
        0,
        (float) (1 / Math.sqrt(Math.max(1e-12, energy(whole[probe])))),
        whole[probe],
        0,
        size);
    return new Subspace(
        List.copyOf(vectors), coordinates, norms, probe, inWindows(frame, whole[probe]));
  }

  /** The vectors, and then the probe. */
  public List<Wavefield> correlated() {
    return Stream.concat(vectors.stream(), Stream.of(probeInFrame)).toList();
  }

  /** The share of a member's energy that the vectors keep. */
  public double kept(int member) {
    return energy(coordinates[member]) / (norms[member] * norms[member]);
  }

  private static double energy(float[] x) {
    return Simd.best().dot(x, 0, x, 0, x.length);
  }

  /**
   * Writes what lies within the frame of a member of length 1, and returns the length that the
   * statistic gives it.
   */
  private static double embed(Wavefield frame, Member member, Statistic statistic, float[] out) {
    Wavefield own = member.template;
    boolean stack = statistic.kind() == Statistic.Kind.STACK;
    double[] sizes =
        stack
            ? own.weights()
            : Arrays.stream(own.windows())
                .mapToDouble(window -> Math.sqrt(energy(window)))
                .toArray();
    double norm = Math.sqrt(Arrays.stream(sizes).map(size -> size * size).sum());
    int whole = (int) Math.round(member.shift);
    float[] taps = Lanczos.taps(whole - member.shift);
    float[] around = new float[frame.length() + taps.length];
    for (int w = 0; w < sizes.length; w++) {
      int f = Alignment.windowOf(frame, own.channels()[w]);
      double energy = energy(own.windows()[w]);
      if (f >= 0 && energy > 0) {
        Alignment.excerpt(
            own.windows()[w],
            frame.offsets()[f] - whole - own.offsets()[w] - Lanczos.REACH,
            around);
        for (int t = 0; t < taps.length; t++) {
          Simd.best()
              .addScaled(
                  around,
                  t,
                  (float) (taps[t] * sizes[w] / norm / Math.sqrt(energy)),
                  0,
                  out,
                  f * frame.length(),
                  frame.length());
        }
      }
    }
    return stack ? norm / Arrays.stream(sizes).sum() : 1;
  }

  /**
   * By power iteration from the longest row, and on the side of most rows. A whole decomposition
   * for each family, station and slab would cost more than the scan that it saves.
   */
  private static float[] leading(float[][] rows) {
    Simd simd = Simd.best();
    float[] vector =
        Collections.max(Arrays.asList(rows), Comparator.comparingDouble(Subspace::energy));
    for (int i = 0; i < ITERATIONS; i++) {
      float[] next = new float[vector.length];
      double side = 0;
      for (float[] row : rows) {
        double along = simd.dot(row, 0, vector, 0, row.length);
        simd.addScaled(row, 0, (float) along, 0, next, 0, row.length);
        side += along;
      }
      double energy = energy(next);
      simd.scale(
          next,
          0,
          energy > 0 ? (float) Math.copySign(1 / Math.sqrt(energy), side) : 0,
          next,
          0,
          next.length);
      vector = next;
    }
    return vector;
  }

  private static Wavefield inWindows(Wavefield frame, float[] vector) {
    float[][] windows = new float[frame.channels().length][];
    Arrays.setAll(
        windows, w -> Arrays.copyOfRange(vector, w * frame.length(), (w + 1) * frame.length()));
    return new Wavefield(
        frame.channels(),
        frame.offsets(),
        windows,
        Arrays.stream(windows)
            .mapToDouble(window -> Math.max(1e-6, Math.sqrt(energy(window))))
            .toArray());
  }

  /**
   * What turns a vector's statistic into the sum of its windows' coefficients times their lengths.
   */
  public static double scaleOf(Wavefield vector, Statistic statistic) {
    return statistic.kind() == Statistic.Kind.STACK ? Arrays.stream(vector.weights()).sum() : 1;
  }
}
