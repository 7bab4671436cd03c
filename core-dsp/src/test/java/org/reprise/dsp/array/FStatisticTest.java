package org.reprise.dsp.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Span;

class FStatisticTest {
  /** The last column is scipy.stats.ncf.cdf(F, 2BT, 2BT(N - 1), 2BT snr^2). */
  @ParameterizedTest
  @CsvSource({
    "9,4,0,2,0.939476022092",
    "9,4,1,1.7,0.407689454806",
    "18,5,4,14,0.156676308753",
    "18,5,8,70,0.704175457152",
    "3,2.4,2,3,0.193069551067",
    "25,12,1,2.2,0.671617122578",
    "25,12,8,60,0.149806312748",
    "9,2.4,0.3,0.5,0.201800641943",
    "20,5,30,900,0.482965531997"
  })
  void theProbabilityIsSciPys(
      int channels, double timeBandwidth, double snr, double f, double expected) {
    assertThat(new FStatistic(channels, timeBandwidth).probability(f, snr))
        .isCloseTo(expected, within(1e-9));
  }

  /** White noise fills the band up to the Nyquist frequency, so 2BT is the number of samples. */
  @ParameterizedTest
  @CsvSource({"0,0.01", "0,0.1", "2,0.1"})
  void simulatedWindowsExceedTheirQuantileAsOftenAsPredicted(double snr, double rate) {
    Random random = new Random(1);
    int width = 10;
    int windows = 20_000;
    float[][] x = new float[9][width * windows];
    for (float[] channel : x) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) (random.nextGaussian() + (i % 2 == 0 ? snr : -snr) / 3);
      }
    }
    assertThat(exceeding(x, width, new FStatistic(9, width / 2.0), snr, rate))
        .isCloseTo(rate, within(3 * Math.sqrt(rate / windows)));
  }

  /**
   * A Butterworth band's skirts add degrees of freedom, so its nominal width errs on the safe side.
   */
  @Test
  void filteredNoiseGivesFewerFalseAlarmsThanItsNominalBandwidth() {
    Random random = new Random(2);
    BandPass band = new BandPass(2, 4, 3, SampleGrid.ofRate(20));
    float[][] x =
        Stream.generate(() -> Noise.inBand(random, 800_000, band)).limit(9).toArray(float[][]::new);
    double rate = exceeding(x, 40, new FStatistic(9, 4), 0, 0.01);
    assertThat(rate).isBetween(0.002, 0.01);
  }

  private static double exceeding(
      float[][] x, int width, FStatistic statistic, double snr, double rate) {
    double[] semblance = FStatistic.semblance(x, width);
    return IntStream.range(0, x[0].length / width)
        .mapToDouble(
            w -> statistic.probability(statistic.f(semblance[w * width]), snr) > 1 - rate ? 1 : 0)
        .average()
        .orElseThrow();
  }

  @Test
  void theTracesAreTheirDefinitions() {
    BandPass band = new BandPass(1, 3, 3, SampleGrid.ofRate(20));
    Random random = new Random(3);
    float[] common = Noise.inBand(random, 4000, band);
    float[][] x =
        Stream.generate(() -> Noise.inBand(random, 4000, band)).limit(6).toArray(float[][]::new);
    Arrays.stream(x)
        .forEach(channel -> IntStream.range(2000, 4000).forEach(i -> channel[i] += common[i]));
    FTrace trace = FTrace.of(x, band, 2, 50, 1, 1);
    double beamPower = 0;
    double residual = 0;
    for (int i = 2980; i <= 3020; i++) {
      double beam = trace.beam()[i - 20];
      beamPower += beam * beam;
      for (float[] channel : x) {
        residual += (channel[i] - beam) * (channel[i] - beam);
      }
    }
    assertThat(trace.sample()[2980]).isEqualTo(3000);
    assertThat(trace.f()[2980]).isCloseTo(6 * 5 * beamPower / residual, withinPercentage(0.01));
    assertThat(FTrace.meanCorrelation(x, new Span(0, 2000))).isCloseTo(0, within(0.04));
    assertThat(FTrace.meanCorrelation(x, new Span(2000, 4000))).isCloseTo(0.5, within(0.05));
  }
}
