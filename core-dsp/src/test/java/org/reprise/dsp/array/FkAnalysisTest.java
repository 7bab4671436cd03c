package org.reprise.dsp.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.reprise.dsp.Noise;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

class FkAnalysisTest {
  private static final BandPass BAND = new BandPass(2, 8, 3, SampleGrid.ofRate(40));
  private static final ArrayGeometry ARRAY = Noise.rings(3, 5, 7, 9);

  private static float[][] planeWave(Slowness slowness, int count, double onsetSeconds) {
    float[][] traces = new float[ARRAY.sites().size()][count];
    for (int c = 0; c < traces.length; c++) {
      for (int i = 0; i < count; i++) {
        double t = i / 40.0 - onsetSeconds - slowness.delaySeconds(ARRAY.sites().get(c));
        traces[c][i] =
            (float) (Math.exp(-t * t * 16) * Math.sin(2 * Math.PI * 4 * t) + 1e-6 * Math.sin(i));
      }
    }
    return traces;
  }

  @Property(tries = 30, seed = "1")
  void findsAPlaneWave(
      @ForAll @DoubleRange(min = 1, max = 359) double backAzimuth,
      @ForAll @DoubleRange(min = 0.02, max = 0.3) double size) {
    FkPeak peak =
        FkAnalysis.quick(ARRAY, BAND, 160, 0.35)
            .peak(planeWave(Slowness.from(backAzimuth, size), 160, 2), 0);
    assertThat(peak.slowness().backAzimuthDeg()).isCloseTo(backAzimuth, within(0.2));
    assertThat(peak.slowness().secondsPerKm()).isCloseTo(size, within(2e-4));
    assertThat(peak.relativePower()).isCloseTo(1, within(1e-3));
  }

  @Test
  void aPhasorFollowsTheLibrarysSines() {
    for (int step = -5000; step <= 5000; step++) {
      double seconds = step * 0.0137;
      Phasor phasor = new Phasor(0.8, 0.3, seconds);
      for (int f = 0; f < 5; f++, phasor.advance()) {
        double angle = 2 * Math.PI * (0.8 + 0.3 * f) * seconds;
        assertThat(phasor.re(1, 0)).isCloseTo(Math.cos(angle), within(1e-8));
        assertThat(phasor.im(1, 0)).isCloseTo(Math.sin(angle), within(1e-8));
      }
    }
  }

  @Test
  void aWaveFromTheEastReachesTheEasternSiteFirst() {
    assertThat(Slowness.from(90, 0.1).delaySeconds(new ArrayGeometry.Site(2, 0)))
        .isCloseTo(-0.2, within(1e-12));
  }

  /** Gibbons and Ringdal (2006), Fig. 9. */
  @Test
  void correlationTracesGiveTheDifferenceOfTwoSlownesses() {
    Slowness master = Slowness.from(45, 1 / 4.5);
    Slowness signal = Slowness.from(135, 1 / 7.2);
    Wavefield template =
        new Wavefield(IntStream.range(0, 25).toArray(), new int[25], planeWave(master, 160, 2));
    List<Series> data = Arrays.stream(planeWave(signal, 800, 12)).map(Series::of).toList();
    ChannelTraces near = ChannelTraces.around(template, data, 400, 40, new Span(0, 160));
    Slowness found = FkAnalysis.quick(ARRAY, BAND, 81, 0.35).peak(near.traces(), 0).slowness();
    assertThat(found.east()).isCloseTo(signal.east() - master.east(), within(0.002));
    assertThat(found.north()).isCloseTo(signal.north() - master.north(), within(0.002));
    assertThat(BeamRatio.of(near.traces(), near.centre(), 1)).isLessThan(0.58);
  }

  @Test
  void aLineAPairAndATinyArrayResolveNothing() {
    ArrayGeometry line =
        new ArrayGeometry(
            IntStream.range(0, 5).mapToObj(i -> new ArrayGeometry.Site(i, 2 * i)).toList());
    assertThat(line.isArray()).isTrue();
    assertThat(line.resolutionSPerKm(8)).isInfinite();
    assertThat(ARRAY.select(new int[] {0, 0, 0, 5}).isArray()).isFalse();
    assertThat(ARRAY.select(new int[] {0, 1, 2, 3}).resolutionSPerKm(4)).isGreaterThan(0.04);
    assertThat(ARRAY.resolutionSPerKm(2)).isLessThan(0.04);
  }
}
