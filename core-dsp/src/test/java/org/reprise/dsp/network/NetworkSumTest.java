package org.reprise.dsp.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.NoiseLevel;

class NetworkSumTest {
  private static final int LAGS = 300_000;
  private static final BandPass BAND = new BandPass(2, 20, 3, SampleGrid.ofRate(100));

  private final Random random = new Random(1);
  private final NetworkSum sum = new NetworkSum(LAGS);

  private float[] noise() {
    return Noise.inBand(random, LAGS, BAND);
  }

  private void add(float[] values, Span working, int tolerance, int offset, int slide) {
    Trace trace = new Trace(values, List.of(new Trace.Stretch(working, 1)));
    TolerantTrace term = new TolerantTrace(tolerance, false);
    sum.add(
        term,
        term.load(trace.values(), NoiseLevel.of(trace, 100), 1).orElseThrow(),
        1,
        offset,
        slide);
  }

  @Test
  void withoutToleranceItIsThePlainStackInStandardDeviations() {
    double direct = 0;
    for (int s = 0; s < 9; s++) {
      float[] trace = noise();
      trace[30_000 + 100 * s] = 2.5f + 0.1f * s;
      direct += trace[30_000 + 100 * s] / 3;
      add(trace, new Span(0, LAGS), 0, -100 * s, 0);
    }
    assertThat(sum.peaks(6, 100)).extracting(NetworkSum.Detection::index).containsExactly(30_000);
    assertThat(sum.peaks(6, 100).get(0).sigmas()).isCloseTo(direct, within(0.25));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "15, 0, 1", "15, 500, 0"})
  void peaksOffTheMoveoutAddUpWithinTheToleranceUnlessSlid(int tolerance, int slide, int found) {
    for (int s = 0; s < 12; s++) {
      float[] trace = noise();
      trace[30_000 + 2 * s - 11] = 3.6f;
      add(trace, new Span(0, LAGS), tolerance, 0, s * slide);
    }
    assertThat(sum.peaks(6, 100)).hasSize(found);
  }

  @Test
  void noiseCrossesALevelAboutAsOftenWithTwoStationsAsWithTwenty() {
    for (int s = 0; s < 20; s++) {
      add(noise(), new Span(0, s < 2 ? LAGS : LAGS / 2), 15, 0, 0);
    }
    List<NetworkSum.Detection> peaks = sum.peaks(2.5, 30);
    long many = peaks.stream().filter(peak -> peak.index() < LAGS / 2).count();
    assertThat((double) many / (peaks.size() - many)).isBetween(1 / 2.5, 2.5);
    assertThat(sum.peaks(5.5, 30)).isEmpty();
  }

  @Test
  void aFlatTraceIsNoTerm() {
    Trace flat = new Trace(new float[LAGS], List.of(new Trace.Stretch(new Span(0, LAGS), 1)));
    assertThat(new TolerantTrace(15, false).load(flat.values(), NoiseLevel.of(flat, 100), 1))
        .isEmpty();
  }
}
