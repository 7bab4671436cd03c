package org.reprise.dsp.correlate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

class CorrelatorTest {
  private static final BandPass BAND = new BandPass(2, 4, 3, SampleGrid.ofRate(40));

  /** Fails rather than skips, so that no build passes without the vector kernel. */
  @Test
  void theVectorKernelRunsHere() {
    assertThat(Kernel.best()).isEqualTo(Kernel.VECTOR);
    assertThat(Kernel.VECTOR.describe()).matches("vector \\((128|256|512)-bit\\)");
  }

  @Property(tries = 60, seed = "1")
  void bothKernelsMatchTheDirectSum(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 700) int length,
      @ForAll @IntRange(min = 1, max = 5) int channels,
      @ForAll @IntRange(max = 150) int moveout,
      @ForAll @IntRange(max = 3) int gaps,
      @ForAll @IntRange(max = 2) int bursts,
      @ForAll Statistic.Kind kind) {
    Random random = new Random(seed);
    int count = length + moveout + 100 + random.nextInt(random.nextBoolean() ? 300 : 12_000);
    double unit = Math.pow(10, random.nextInt(19) - 12);
    List<Series> data = new ArrayList<>();
    for (int c = 0; c < channels + 1; c++) {
      data.add(channel(random, count, unit, gaps, bursts));
    }
    Wavefield template = template(random, length, channels, moveout);
    // A root is infinitely steep at zero, so it magnifies the rounding of a coefficient near zero.
    check(data, template, new Statistic(kind, 4), kind == Statistic.Kind.NTH_ROOT ? 3e-3 : 1e-4);
  }

  @Property(tries = 6, seed = "2")
  void staysExactBesideASignalAMillionTimesTheNoise(@ForAll long seed, @ForAll boolean joint) {
    Random random = new Random(seed);
    List<Series> data = new ArrayList<>();
    for (int c = 0; c < 4; c++) {
      float[] x = Noise.inBand(random, 40_000, BAND);
      for (int i = 0; i < 3000; i++) {
        x[9000 + 7 * c + i] *= (float) (1 + 1e6 * Math.exp(-i / 40.0));
      }
      x[30_000] = 1e9f;
      data.add(Series.of(x));
    }
    check(data, template(random, 260, 3, 20), joint ? Statistic.JOINT : Statistic.STACK, 1e-4);
  }

  @Test
  void longTemplatesMatchTheDirectSum() {
    Random random = new Random(3);
    List<Series> data = List.of(channel(random, 22_000, 1, 0, 1), channel(random, 22_000, 1, 0, 0));
    check(data, template(random, 9600, 1, 0), Statistic.STACK, 1e-4);
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void aTraceIsTheSameToTheBitInAnyCompany(Kernel kernel) {
    Random random = new Random(4);
    List<Series> data = Stream.generate(() -> channel(random, 30_000, 1, 1, 1)).limit(4).toList();
    List<Wavefield> many = Stream.generate(() -> template(random, 200, 3, 10)).limit(19).toList();
    for (Statistic statistic : List.of(Statistic.STACK, Statistic.JOINT)) {
      Correlator correlator = new Correlator(kernel, data, many.get(0).shape(), statistic);
      List<List<Float>> together = new ArrayList<>();
      correlator.correlate(many, (trace, t) -> together.add(working(trace)));
      for (int t : new int[] {0, 9, 18}) {
        correlator.correlate(
            List.of(many.get(t)),
            (trace, only) -> assertThat(working(trace)).isEqualTo(together.get(t)));
      }
    }
  }

  @Test
  void channelTracesAverageToTheStack() {
    Random random = new Random(5);
    List<Series> data = Stream.generate(() -> channel(random, 3000, 1e-9, 0, 0)).limit(4).toList();
    Wavefield template = template(random, 101, 3, 30);
    ChannelTraces near = ChannelTraces.around(template, data, 1000, 90, new Span(0, 101));
    for (int k = -90; k <= 90; k++) {
      double mean = 0;
      for (float[] trace : near.traces()) {
        mean += trace[near.centre() + k] / 3;
      }
      assertThat(mean)
          .isCloseTo(direct(data, template, Statistic.STACK, 1000 + k)[0], within(1e-5));
    }
  }

  @Property(tries = 20, seed = "6")
  void channelTracesStayExactBesideGapsAndLargeSignals(@ForAll long seed) {
    Random random = new Random(seed);
    double unit = Math.pow(10, random.nextInt(19) - 12);
    List<Series> data = Stream.generate(() -> channel(random, 900, unit, 1, 2)).limit(2).toList();
    Wavefield template = template(random, 101, 1, 0);
    Span longest = Collections.max(data.get(1).valid(), Comparator.comparingInt(Span::length));
    Assume.that(longest.length() >= 101);
    int lag = longest.from();
    float[] trace = ChannelTraces.around(template, data, lag, 300, new Span(0, 101)).traces()[0];
    for (int k = -300; k <= 300; k++) {
      boolean real = k >= 0 && k + 101 <= longest.length();
      double expected = real ? direct(data, template, Statistic.STACK, lag + k)[0] : 0;
      assertThat((double) trace[300 + k]).isCloseTo(expected, within(1e-5));
    }
  }

  private static List<Float> working(Trace trace) {
    return trace.stretches().stream()
        .flatMap(s -> IntStream.range(s.lags().from(), s.lags().to()).boxed())
        .map(i -> trace.values()[i])
        .toList();
  }

  private static void check(
      List<Series> data, Wavefield template, Statistic statistic, double tolerance) {
    int lags = Math.max(0, data.get(0).samples().length - template.shape().span() + 1);
    double[][] expected = new double[lags][];
    Arrays.setAll(expected, lag -> direct(data, template, statistic, lag));
    for (Kernel kernel : Kernel.values()) {
      List<Trace> traces = new ArrayList<>();
      new Correlator(kernel, data, template.shape(), statistic)
          .correlate(List.of(template), (trace, t) -> traces.add(trace));
      int[] counts = new int[lags];
      double worst = 0;
      for (Trace.Stretch stretch : traces.get(0).stretches()) {
        for (int lag = stretch.lags().from(); lag < stretch.lags().to(); lag++) {
          counts[lag] = stretch.channels();
          worst = Math.max(worst, Math.abs(traces.get(0).values()[lag] - expected[lag][0]));
        }
      }
      assertThat(counts).isEqualTo(Arrays.stream(expected).mapToInt(e -> (int) e[1]).toArray());
      assertThat(worst).as("%s, %s", kernel, statistic).isLessThan(tolerance);
    }
  }

  /** The statistic and the number of working channels, from the definitions in double precision. */
  private static double[] direct(
      List<Series> data, Wavefield template, Statistic statistic, int lag) {
    double[] all = new double[3];
    List<Double> each = new ArrayList<>();
    for (int w = 0; w < template.channels().length; w++) {
      Series channel = data.get(template.channels()[w]);
      int from = lag + template.offsets()[w];
      if (channel.valid().stream()
          .noneMatch(s -> s.from() <= from && from + template.length() <= s.to())) {
        continue;
      }
      double xy = 0;
      double xx = 0;
      double yy = 0;
      for (int i = 0; i < template.length(); i++) {
        double x = template.windows()[w][i];
        double y = channel.samples()[from + i];
        xy += x * y;
        xx += x * x;
        yy += y * y;
      }
      each.add(xy / Math.sqrt(xx * yy));
      all[0] += xy;
      all[1] += xx;
      all[2] += yy;
    }
    double value =
        switch (statistic.kind()) {
          case JOINT -> all[0] / Math.sqrt(all[1] * all[2]);
          case STACK -> mean(each, c -> c);
          case SIGNED_SQUARE -> mean(each, c -> c * Math.abs(c));
          case FISHER ->
              Math.tanh(mean(each, c -> FastMath.atanh(Math.max(-0.9999, Math.min(0.9999, c)))));
          case NTH_ROOT -> signedPower(mean(each, c -> signedPower(c, 0.25)), 4);
        };
    return new double[] {value, each.size()};
  }

  private static double signedPower(double x, double power) {
    return Math.signum(x) * Math.pow(Math.abs(x), power);
  }

  private static double mean(List<Double> values, DoubleUnaryOperator term) {
    return values.stream().mapToDouble(term::applyAsDouble).average().orElse(0);
  }

  private static Series channel(Random random, int count, double unit, int gaps, int bursts) {
    float[] x = Noise.inBand(random, count, BAND);
    for (int burst = 0; burst < bursts; burst++) {
      int from = random.nextInt(count);
      double size = Math.pow(10, 1 + 5 * random.nextDouble());
      for (int i = from, to = Math.min(count, from + 1 + random.nextInt(400)); i < to; i++) {
        x[i] *= (float) size;
      }
    }
    int[] edges = random.ints(0, count).distinct().limit(2L * gaps).sorted().toArray();
    List<Span> valid = new ArrayList<>();
    int from = 0;
    for (int g = 0; g < edges.length; g += 2) {
      valid.add(new Span(from, edges[g]));
      Arrays.fill(x, edges[g], edges[g + 1], 1e12f);
      from = edges[g + 1];
    }
    valid.add(new Span(from, count));
    for (int i = 0; i < count; i++) {
      x[i] *= (float) unit;
    }
    return new Series(x, valid);
  }

  /** Skips the data's first channel, and takes the others in reverse. */
  private static Wavefield template(Random random, int length, int channels, int moveout) {
    return new Wavefield(
        IntStream.range(0, channels).map(w -> channels - w).toArray(),
        random.ints(channels, 0, moveout + 1).toArray(),
        Stream.generate(() -> Noise.inBand(random, length, BAND))
            .limit(channels)
            .toArray(float[][]::new));
  }
}
