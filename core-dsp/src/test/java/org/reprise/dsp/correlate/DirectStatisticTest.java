package org.reprise.dsp.correlate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

class DirectStatisticTest {
  private static final BandPass BAND = new BandPass(1, 8, 3, SampleGrid.ofRate(40));
  private static final int[] ALL = {0, 1, 2};

  private final Random random = new Random(1);
  private final List<Series> data =
      Stream.generate(() -> Series.of(Noise.inBand(random, 40_000, BAND))).limit(3).toList();
  private final Wavefield template =
      new Wavefield(
          ALL,
          new int[] {0, 7, 3},
          Stream.generate(() -> Noise.inBand(random, 400, BAND)).limit(3).toArray(float[][]::new),
          new double[] {1, 0.5, 0.1});

  @Test
  void equalsBothKernelsWithWeightsAndAChannelMissing() {
    List<Series> gapped =
        List.of(
            new Series(data.get(0).samples(), List.of(new Span(0, 20_000))),
            data.get(1),
            data.get(2));
    for (Kernel kernel : Kernel.values()) {
      for (Statistic statistic :
          List.of(Statistic.STACK, Statistic.JOINT, new Statistic(Statistic.Kind.FISHER, 1))) {
        DirectStatistic direct = new DirectStatistic(template, gapped, statistic);
        new Correlator(kernel, gapped, template.shape(), statistic)
            .correlate(
                List.of(template),
                (trace, t) -> {
                  assertThat(Arrays.copyOfRange(trace.values(), 100, 150))
                      .containsExactly(direct.at(ALL, new Span(100, 150)), within(1e-4f));
                  assertThat(Arrays.copyOfRange(trace.values(), 30_000, 30_050))
                      .containsExactly(
                          direct.at(new int[] {1, 2}, new Span(30_000, 30_050)), within(1e-4f));
                });
      }
    }
  }

  private double chanceSigma(List<Series> series) {
    return IntStream.range(1, 60)
        .mapToDouble(k -> ChanceFit.of(template, series, ALL, 600 * k, 0).sigma())
        .average()
        .orElseThrow();
  }

  @Test
  void inNoiseTheChanceFitIsTheSpreadOfTheTraceEvenUnderARepeat() {
    float[] trace =
        new DirectStatistic(template, data, Statistic.STACK).at(ALL, new Span(0, 30_000));
    double spread = Math.sqrt(Simd.best().dot(trace, 0, trace, 0, trace.length) / trace.length);
    assertThat(chanceSigma(data) / spread).isBetween(0.9, 1.1);
    for (int k = 1; k < 60; k++) {
      for (int w : ALL) {
        Simd.best()
            .addScaled(
                template.windows()[w],
                0,
                5,
                0,
                data.get(w).samples(),
                600 * k + template.offsets()[w],
                400);
      }
    }
    assertThat(chanceSigma(data) / spread).isBetween(0.9, 1.1);
  }

  @Test
  void aNarrowBandSignalFitsANarrowBandTemplateByChanceMoreEasily() {
    BandPass narrow = new BandPass(2, 3, 3, BAND.grid());
    Wavefield ringing =
        new Wavefield(new int[1], new int[1], new float[][] {Noise.inBand(random, 400, narrow)});
    double amidNoise = ChanceFit.of(ringing, data, new int[1], 1000, 0).sigma();
    assertThat(
            ChanceFit.of(
                    ringing,
                    List.of(Series.of(Noise.inBand(random, 2000, narrow))),
                    new int[1],
                    1000,
                    0)
                .sigma())
        .isGreaterThan(1.5 * amidNoise);
  }

  @Test
  void aStrongRepeatBetweenTwoSamplesLeavesOnlyNoise() {
    float[] window = new float[100];
    float[] repeat = new float[300];
    DoubleUnaryOperator wave = at -> Math.sin(1.1 * at) * Math.exp(-Math.pow((at - 50) / 20, 2));
    for (int i = 0; i < repeat.length; i++) {
      window[i % 100] = (float) wave.applyAsDouble(i % 100);
      repeat[i] = (float) wave.applyAsDouble(i - 100.4);
    }
    Wavefield template = new Wavefield(new int[1], new int[1], new float[][] {window});
    List<Series> data = List.of(Series.of(repeat));

    assertThat(ChanceFit.of(template, data, new int[1], 100, 0).cc())
        .isCloseTo(Math.cos(1.1 * 0.4), within(0.005));
    assertThat(ChanceFit.of(template, data, new int[1], 100, 0.4).cc()).isGreaterThan(0.9999);
  }
}
