package org.reprise.jobs.search.detect;

import java.util.List;
import java.util.Optional;
import org.reprise.dsp.array.ArrayGeometry;
import org.reprise.dsp.array.FkAnalysis;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.jobs.platform.settings.Screen;

/**
 * The f-k spectrum of a match's correlation traces, as the screen sees it but on a finer grid.
 *
 * @param power by east and north index; the middle is zero slowness
 * @param limitSPerKm the screen's; NaN if the array is too small for one
 */
public record FkMap(float[][] power, double stepSPerKm, double limitSPerKm) {
  private static final int STEPS = 40;

  /** Empty unless the working channels form an array. The sign is that of the peak. */
  public static Optional<FkMap> of(TemplateOnData overlay, int lag, int sign, Screen screen) {
    List<Series> data = overlay.data().matched();
    ArrayGeometry geometry =
        overlay.geometry(ChannelTraces.working(overlay.wavefield(), data, lag));
    if (!geometry.isArray()) {
      return Optional.empty();
    }
    BandPass band = overlay.template().processing().filter();
    int half = Coherence.fkHalf(overlay, geometry, screen);
    Span part = Coherence.fkPart(overlay, lag, sign, screen);
    double coarse =
        FkAnalysis.quick(geometry, band, 2 * half + 1, screen.fkRangeSKm()).stepSPerKm();
    double range = Math.min(screen.fkRangeSKm(), STEPS * coarse);
    FkAnalysis analysis =
        FkAnalysis.thorough(
            geometry, band, 2 * half + 1, range, (int) Math.ceil(STEPS * coarse / range));
    return Optional.of(
        new FkMap(
            analysis.map(
                ChannelTraces.around(overlay.wavefield(), data, lag, half, part).traces(), 0),
            analysis.stepSPerKm(),
            screen
                .slownessLimit(
                    geometry.resolutionSPerKm(overlay.template().processing().signalHz()))
                .orElse(Double.NaN)));
  }
}
