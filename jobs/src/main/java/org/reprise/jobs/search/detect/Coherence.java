package org.reprise.jobs.search.detect;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.dsp.array.ArrayGeometry;
import org.reprise.dsp.array.BeamRatio;
import org.reprise.dsp.array.FStatistic;
import org.reprise.dsp.array.FkAnalysis;
import org.reprise.dsp.array.FkCache;
import org.reprise.dsp.array.FkPeak;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.Peak;
import org.reprise.jobs.platform.settings.Screen;

/** What the channels' correlation traces say of a peak. Null where the geometry cannot tell. */
record Coherence(
    @Nullable Double slownessSKm,
    @Nullable Double fkPower,
    @Nullable Double resolutionSKm,
    @Nullable Double beamRatio,
    @Nullable Double fProb) {

  private static final Coherence NONE = new Coherence(null, null, null, null, null);

  static Coherence measure(
      TemplateOnData overlay, Peak peak, Layout layout, Screen screen, FkCache fk) {
    if (!layout.isArray()) {
      return NONE;
    }
    BandPass band = overlay.template().processing().filter();
    SampleGrid grid = band.grid();
    int sign = peak.cc() < 0 ? -1 : 1;
    int fkHalf = fkHalf(overlay, layout.geometry(), screen);
    double fWindowS = screen.fWindow(band.widthHz(), overlay.lengthSeconds());
    int fHalf = Math.max(2, grid.samples(fWindowS / 2));
    int fReach = fHalf + grid.samples(screen.fSearch(band.widthHz(), overlay.lengthSeconds()) / 2);
    int reach = Math.max(fkHalf, fReach);
    List<Series> data = overlay.data().matched();
    Span whole = new Span(0, overlay.template().length());
    float[][] traces =
        ChannelTraces.around(overlay.wavefield(), data, peak.lag(), reach, whole).traces();

    double[] semblance = FStatistic.semblance(traces, 2 * fHalf + 1);
    double highest =
        Arrays.stream(semblance, reach - fReach, semblance.length - (reach - fReach))
            .max()
            .orElseThrow();
    FStatistic f = new FStatistic(traces.length, fWindowS * band.widthHz());
    double fProb = f.probability(f.f(highest), screen.fSnr());
    double beamRatio = BeamRatio.of(traces, reach, sign);

    double resolution = layout.resolutionSPerKm();
    if (screen.slownessLimit(resolution).isEmpty()) {
      return new Coherence(
          null, null, Double.isFinite(resolution) ? resolution : null, beamRatio, fProb);
    }
    Span part = fkPart(overlay, peak.lag(), sign, screen);
    FkAnalysis analysis = fk.get(layout.geometry(), band, 2 * fkHalf + 1);
    FkPeak best =
        part.equals(whole)
            ? analysis.peak(traces, reach - fkHalf)
            : analysis.peak(
                ChannelTraces.around(overlay.wavefield(), data, peak.lag(), fkHalf, part).traces(),
                0);
    return new Coherence(
        best.slowness().secondsPerKm(), best.relativePower(), resolution, beamRatio, fProb);
  }

  /** The lags to either side of a peak that f-k takes. */
  static int fkHalf(TemplateOnData overlay, ArrayGeometry geometry, Screen screen) {
    BandPass band = overlay.template().processing().filter();
    return Math.max(
        2,
        band.grid()
            .samples(
                screen.fkWindow(band.widthHz(), overlay.lengthSeconds(), geometry.apertureKm())
                    / 2));
  }

  /** The samples of the template that f-k takes. */
  static Span fkPart(TemplateOnData overlay, int lag, int sign, Screen screen) {
    int length = Math.max(2, overlay.template().processing().grid().samples(screen.fkPartS()));
    return ChannelTraces.dominantPart(
        overlay.wavefield(), overlay.data().matched(), lag, length, sign);
  }
}
