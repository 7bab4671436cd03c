package org.reprise.dsp.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Kernel;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;

/** A network's sum in two passes against one, with weak repeats that lie off the moveout. */
class SecondPassTest {
  private static final int SAMPLES = 150_000;
  private static final int LENGTH = 100;
  private static final double THRESHOLD = 4.5;

  @ParameterizedTest
  @CsvSource({"32,5,12,false,0.4", "100,15,6,true,1.2", "100,40,3,false,3"})
  void findsThePeaksOfOnePass(
      double rateHz, int lags, int stations, boolean eitherSign, double size) {
    Random random = new Random(lags);
    BandPass band = new BandPass(2, 14, 3, SampleGrid.ofRate(rateHz));
    Tolerance tolerance = Tolerance.rough(lags);
    Cells.Form form = new Cells.Form(tolerance.cell(), eitherSign, false);
    NetworkSum exact = new NetworkSum(SAMPLES);
    NetworkSum rough = new NetworkSum(tolerance.inCells(SAMPLES));
    List<Consumer<SecondPass.Excerpt>> terms = new ArrayList<>();
    for (int s = 0; s < stations; s++) {
      int offset = -random.nextInt(300);
      float[] window = Noise.inBand(random, LENGTH, band);
      float[] x = Noise.inBand(random, SAMPLES, band);
      for (int at = 1000; at < SAMPLES - 1000; at += 700) {
        int late = random.nextInt(-lags, lags + 1);
        Simd.best()
            .addScaled(
                window,
                0,
                (float) (size * random.nextDouble(0.3, 1)),
                0,
                x,
                at - offset + late,
                LENGTH);
      }
      Wavefield template = new Wavefield(new int[1], new int[1], new float[][] {window});
      List<Series> data =
          List.of(
              s == 0
                  ? new Series(x, List.of(new Span(0, 40_000), new Span(60_000, SAMPLES)))
                  : Series.of(x));
      Correlator correlator =
          new Correlator(Kernel.best(), data, template.shape(), Statistic.STACK, form);
      correlator.correlate(
          List.of(template),
          (trace, t) -> {
            TolerantTrace term = new TolerantTrace(lags, eitherSign);
            exact.add(
                term,
                term.load(trace.values(), NoiseLevel.of(trace, LENGTH), 1).orElseThrow(),
                1,
                offset,
                0);
          });
      correlator.pool(
          List.of(template),
          (cells, t) -> {
            NoiseLevel noise = NoiseLevel.of(cells, LENGTH);
            TolerantTrace term = new TolerantTrace(tolerance.cells(), eitherSign);
            TolerantTrace.Level level = term.load(cells.highest(), noise.in(form), 1).orElseThrow();
            term.spreadLoud();
            rough.add(term, level, 1, tolerance.inCells(offset), 0);
            DirectStatistic direct = new DirectStatistic(template, data, Statistic.STACK);
            terms.add(excerpt -> excerpt.add(direct, noise, tolerance.exact(level), 1, offset, 1));
          });
    }
    List<NetworkSum.Detection> two =
        new SecondPass(tolerance, eitherSign)
            .peaks(rough, THRESHOLD, 100, excerpt -> terms.forEach(term -> term.accept(excerpt)));
    List<NetworkSum.Detection> one = exact.peaks(THRESHOLD + 0.5, 100);
    assertThat(one).hasSizeGreaterThan(20);
    assertThat(
            one.stream()
                .filter(
                    peak ->
                        two.stream()
                            .noneMatch(
                                other ->
                                    Math.abs(other.index() - peak.index()) <= lags
                                        && Math.abs(other.sigmas() - peak.sigmas()) < 0.2)))
        .as("missed of %d", one.size())
        .isEmpty();
  }
}
