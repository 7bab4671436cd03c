package org.reprise.dsp.correlate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

/** Cells against the direct sums, on data with a gap, a dead channel and a huge signal. */
class CellsTest {
  private static final int SAMPLES = 40_000;
  private static final int LENGTH = 120;
  private static final BandPass BAND = new BandPass(2, 12, 3, SampleGrid.ofRate(40));

  private final Random random = new Random(1);
  private final Wavefield template =
      new Wavefield(
          new int[] {0, 1, 2},
          new int[] {0, 7, 3},
          new float[][] {noise(LENGTH), noise(LENGTH), noise(LENGTH)},
          new double[] {1, 0.5, 0.8});

  private float[] noise(int count) {
    return Noise.inBand(random, count, BAND);
  }

  private List<Series> data() {
    float[] loud = noise(SAMPLES);
    for (int i = 30_000; i < 30_200; i++) {
      loud[i] *= 1e4f;
    }
    return List.of(
        new Series(loud, List.of(new Span(0, 9001), new Span(9503, SAMPLES))),
        new Series(noise(SAMPLES), List.of(new Span(11, 9001), new Span(25_000, SAMPLES))),
        new Series(noise(SAMPLES), List.of(new Span(0, 9001), new Span(9503, SAMPLES))));
  }

  private Cells pooled(Kernel kernel, List<Series> data, Statistic statistic, Cells.Form form) {
    List<Cells> all = new ArrayList<>();
    new Correlator(kernel, data, template.shape(), statistic, form)
        .pool(List.of(template), (cells, t) -> all.add(cells));
    return all.get(0);
  }

  @ParameterizedTest
  @CsvSource({"VECTOR,4,false", "VECTOR,11,true", "PORTABLE,3,false"})
  void holdTheHighestValuesAndTheMeanSize(Kernel kernel, int lags, boolean eitherSign) {
    List<Series> data = data();
    Cells cells = pooled(kernel, data, Statistic.STACK, new Cells.Form(lags, eitherSign, false));
    DirectStatistic direct = new DirectStatistic(template, data, Statistic.STACK);
    assertThat(cells.stretches()).isEqualTo(direct.stretches()).hasSizeGreaterThan(4);
    Map<Integer, Float> highest = new HashMap<>();
    for (Trace.Stretch stretch : cells.stretches()) {
      Span span = stretch.lags();
      float[] values = direct.along(span);
      double sizes = 0;
      for (int i = 0; i < values.length; i++) {
        highest.merge(
            (span.from() + i) / lags, eitherSign ? Math.abs(values[i]) : values[i], Math::max);
        sizes += Math.abs(values[i]);
      }
      if (span.length() > 2000) {
        assertThat(cells.meanSize(span) / (sizes / span.length())).isCloseTo(1, within(0.005));
      }
    }
    highest.forEach(
        (cell, value) -> assertThat(cells.highest()[cell]).isCloseTo(value, within(1e-4f)));
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void withCrestsEveryValueCanBeLookedUpRoughly(Kernel kernel) {
    List<Series> data = data();
    Cells cells = pooled(kernel, data, Statistic.JOINT, Cells.Form.CRESTS);
    DirectStatistic direct = new DirectStatistic(template, data, Statistic.JOINT);
    for (Trace.Stretch stretch : cells.stretches()) {
      for (int lag = stretch.lags().from(); lag < stretch.lags().to(); lag++) {
        float value = cells.values().at(lag);
        assertThat(value).isCloseTo(direct.at(lag), within(1e-4f + 0.08f * Math.abs(value)));
        assertThat(cells.highest()[lag / 4]).isGreaterThanOrEqualTo(Math.abs(value) - 1e-6f);
      }
    }
  }
}
