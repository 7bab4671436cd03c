package org.reprise.dsp.amplitude;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

class AmplitudeTest {
  private static final BandPass BAND = new BandPass(2, 8, 3, SampleGrid.ofRate(40));

  @Test
  void reweightingResistsABurstThatMisleadsPlainLeastSquares() {
    float[] x = Noise.inBand(new Random(1), 4000, BAND);
    float[] y = Noise.inBand(new Random(2), 4000, BAND);
    for (int i = 0; i < y.length; i++) {
      y[i] = 0.01f * y[i] + (i < 60 ? 20 : 0.25f) * x[i];
    }
    Scaling scaling = Scaling.of(x.clone(), y.clone()).orElseThrow();
    assertThat(Simd.best().dot(x, 0, y, 0, 4000) / 4000).isGreaterThan(0.4);
    assertThat(scaling.alpha()).isCloseTo(0.25, within(0.02));
    assertThat(scaling.converged()).isTrue();
    assertThat(Scaling.of(x, new float[4000])).isEmpty();
  }

  @Test
  void theSwingOfASineIsItsAmplitudeAndPeriod() {
    float[] x = new float[200];
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) (7 * Math.sin(2 * Math.PI * i / 6.7 + 0.4));
    }
    Swing swing = Swing.largest(x, new Span(0, 200)).orElseThrow();
    assertThat(swing.amplitude()).isCloseTo(7, within(1e-4));
    assertThat(swing.periodSamples()).isCloseTo(6.7, within(1e-4));
  }

  @Test
  void signalToNoiseIsARatioOfRmsValuesOrUnknown() {
    float[] x = new float[2000];
    for (int i = 0; i < x.length; i++) {
      x[i] = (i % 2 * 2 - 1) * (i >= 1000 && i < 1200 ? 6 : 2);
    }
    assertThat(SignalToNoise.of(Series.of(x), new Span(950, 1900), 950, BAND.grid()))
        .hasValueCloseTo(3.0, within(1e-6));
    assertThat(
            SignalToNoise.of(
                new Series(x, List.of(new Span(900, 2000))), new Span(950, 1900), 950, BAND.grid()))
        .isEmpty();
  }
}
