package org.reprise.dsp.rough;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.condition.Resampled;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Kernel;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.dsp.trigger.Peak;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.dsp.trigger.Sigma;

/** Two passes against one, on band-passed noise with repeats, a gap, glitches and huge signals. */
class FirstPassTest {
  private static final int SAMPLES = 200_000;
  private static final int LENGTH = 200;
  private static final int SPACING = 2000;
  private static final double THRESHOLD = 4.5;

  private static float[] noise(Random random, BandPass band, int count) {
    double[] white = new double[count + 1000];
    Arrays.setAll(white, i -> random.nextGaussian());
    return band.apply(
            new Resampled(white, List.of(new Resampled.Stretch(new Span(0, white.length), 40))))
        .window(1000, count);
  }

  private static void add(float[] to, int at, float[] signal, double size) {
    for (int i = 0; i < signal.length; i++) {
      to[at + i] += (float) (size * signal[i]);
    }
  }

  @ParameterizedTest
  @CsvSource({"9,0.8,8,STACK", "9,0.8,2,STACK", "3,4,8,STACK", "1,1,8,STACK", "5,2,8,JOINT"})
  void findsThePeaksOfOnePassWithTheirExactValues(
      int channels, double lowHz, double highHz, Statistic.Kind kind) {
    Random random = new Random(channels);
    BandPass band = new BandPass(lowHz, highHz, 3, SampleGrid.ofRate(40));
    Wavefield template =
        new Wavefield(
            IntStream.range(0, channels).toArray(),
            random.ints(channels, 0, 30).toArray(),
            Stream.generate(() -> noise(random, band, LENGTH))
                .limit(channels)
                .toArray(float[][]::new),
            random.doubles(channels, 0.4, 1).toArray());
    int cycle = (int) (40 / highHz);
    List<Series> data = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      float[] x = noise(random, band, SAMPLES);
      for (int r = 1; r < SAMPLES / SPACING; r++) {
        int at = r * SPACING + r % 7 + template.offsets()[c];
        add(x, at, template.windows()[c], 0.3 * Math.pow(30, r % 11 / 10.0));
        if (r % 3 == 0) {
          add(
              x,
              r % 2 == 0 ? at + LENGTH + cycle : at - LENGTH - cycle,
              noise(random, band, LENGTH),
              1e4);
        }
        if (r % 5 == 0 && c == 2 && kind == Statistic.Kind.STACK) {
          add(x, at + 50, noise(random, band, 20), 1e3);
        }
      }
      add(x, 0, x.clone(), kind == Statistic.Kind.STACK ? c * c : 0);
      data.add(
          c == 1
              ? new Series(x, List.of(new Span(0, 50_500), new Span(81_000, SAMPLES)))
              : Series.of(x));
    }
    Statistic statistic = new Statistic(kind, 1);
    PeakPicker picker = new PeakPicker(new Sigma(), 0, THRESHOLD, true, highHz / 40);
    Span all = new Span(0, SAMPLES);

    List<Peak> one = new ArrayList<>();
    new Correlator(Kernel.best(), data, template.shape(), statistic)
        .correlate(
            List.of(template),
            (trace, t) -> one.addAll(picker.pick(trace, NoiseLevel.of(trace, LENGTH), all)));
    Map<Integer, Peak> two = new HashMap<>();
    FirstPass.Form form = FirstPass.Form.of(template, statistic, highHz / 40).orElseThrow();
    new FirstPass(Kernel.best(), data, statistic, form)
        .correlate(
            List.of(template),
            (rough, t) -> rough.pick(picker, all).forEach(peak -> two.put(peak.lag(), peak)));

    // The two noise levels differ a little, so a peak at the very threshold may pass only one.
    // Side lobes are left out, since some of their windows touch a huge signal.
    List<Peak> clear =
        one.stream()
            .filter(
                peak ->
                    peak.snr() > 1.08 * THRESHOLD
                        && peak.lag() % SPACING == peak.lag() / SPACING % 7)
            .toList();
    assertThat(clear).hasSizeGreaterThan(40);
    assertThat(
            clear.stream()
                .filter(peak -> !two.containsKey(peak.lag()))
                .map(peak -> "%d: %.2f".formatted(peak.lag(), peak.cc()))
                .toList())
        .as("missed of %d", clear.size())
        .isEmpty();
    assertThat(clear)
        .allSatisfy(
            peak -> assertThat(two.get(peak.lag()).cc()).isCloseTo(peak.cc(), within(1e-4)));
    assertThat(
            clear.stream()
                .mapToDouble(peak -> two.get(peak.lag()).noiseSigma() / peak.noiseSigma())
                .average()
                .orElseThrow())
        .isCloseTo(1, within(0.03));
  }

  @Test
  void aSignalOnTheFiltersFlankKeepsItsRate() {
    float[] tone = new float[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
      tone[i] = (float) Math.sin(2 * Math.PI * 9 * i / 40);
    }
    Wavefield template = new Wavefield(new int[] {0}, new int[] {0}, new float[][] {tone});

    assertThat(FirstPass.Form.of(template, Statistic.STACK, 8.0 / 40)).isEmpty();
  }
}
