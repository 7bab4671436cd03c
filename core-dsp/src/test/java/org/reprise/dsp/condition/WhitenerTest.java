package org.reprise.dsp.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.reprise.dsp.Noise;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

class WhitenerTest {
  private static final SampleGrid GRID = SampleGrid.ofRate(40);
  private static final BandPass BAND = new BandPass(0.8, 8, 3, GRID);

  /** A random walk, whose power falls a hundredfold across the band. */
  private static Series red(long seed) {
    double[] x = Noise.white(new Random(seed), 100_000);
    Arrays.parallelPrefix(x, Double::sum);
    return BAND.apply(new Resampled(x, List.of(new Resampled.Stretch(new Span(0, x.length), 40))));
  }

  /** By direct Fourier sums over tapered pieces. */
  private static double powerAt(Series series, double hz) {
    double power = 0;
    for (int from = 1000; from < 99_000; from += 400) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < 400; i++) {
        double value = series.samples()[from + i] * Math.pow(Math.sin(Math.PI * i / 400), 2);
        re += value * Math.cos(2 * Math.PI * hz * i / 40);
        im += value * Math.sin(2 * Math.PI * hz * i / 40);
      }
      power += re * re + im * im;
    }
    return power;
  }

  @Test
  void flattensTheNoiseWithinTheBand() {
    Series plain = red(1);
    Series white = new Whitener(plain, BAND, 40).apply(plain);
    assertThat(powerAt(plain, 1.5) / powerAt(plain, 6)).isGreaterThan(12);
    for (double hz : new double[] {1.5, 2.5, 4}) {
      assertThat(powerAt(white, hz) / powerAt(white, 6)).isBetween(0.75, 1.4);
    }
    assertThat(powerAt(white, 15) / powerAt(white, 6)).isLessThan(0.01);
  }

  @Test
  void stopsBelowTheRecordersNyquistFrequency() {
    Series plain = red(2);
    Series white = new Whitener(plain, BAND, 12).apply(plain);
    assertThat(powerAt(white, 4) / powerAt(white, 2)).isBetween(0.75, 1.4);
    assertThat(powerAt(white, 6) / powerAt(white, 2)).isLessThan(1e-3);
  }

  @Test
  void aWindowWithItsMarginsComesOutAsInTheWhole() {
    Series plain = red(3);
    Whitener whitener = new Whitener(plain, BAND, 40);
    Series part =
        whitener.apply(Series.of(plain.window(5000 - Whitener.REACH, 300 + 2 * Whitener.REACH)));
    assertThat(part.valid()).containsExactly(new Span(Whitener.REACH, 300 + Whitener.REACH));
    assertThat(part.window(Whitener.REACH, 300))
        .containsExactly(whitener.apply(plain).window(5000, 300), within(1e-4f));
  }
}
