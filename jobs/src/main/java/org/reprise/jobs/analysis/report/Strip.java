package org.reprise.jobs.analysis.report;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Span;
import org.reprise.jobs.analysis.revisit.Visit;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.platform.chart.Panel;
import org.reprise.jobs.search.detect.TemplateOnData;
import org.reprise.jobs.search.template.Template;

/**
 * One template on the data of one event: a channel to draw, and the correlation of them all. NaN
 * stands where there is no usable data.
 *
 * @param phaseSeconds from the visit's origin time to the phase
 * @param startSeconds from the phase to the template's first sample
 * @param data from {@code margin} samples before the window to as many after
 * @param trace centred on the visit
 */
public record Strip(
    Visit visit,
    String channel,
    double distanceKm,
    double rateHz,
    int margin,
    double phaseSeconds,
    double startSeconds,
    float[] template,
    float[] data,
    float[] trace)
    implements Serializable {

  /**
   * Of the first band that has data. The channel is the master's clearest, so that all its repeats
   * show the same.
   */
  static List<Strip> of(Visit visit, List<TemplateOnData> bands, double reachSeconds) {
    return bands.stream()
        .flatMap(overlay -> of(visit, overlay, reachSeconds).stream())
        .limit(1)
        .toList();
  }

  private static Optional<Strip> of(Visit visit, TemplateOnData overlay, double reachSeconds) {
    Template template = overlay.template();
    SampleGrid grid = template.processing().grid();
    int lag = visit.lagIn(overlay);
    int margin = Math.max(2, grid.samples(reachSeconds));
    ChannelTraces traces =
        ChannelTraces.around(
            overlay.wavefield(),
            overlay.data().matched(),
            lag,
            margin,
            new Span(0, template.length()));
    return Arrays.stream(traces.windows())
        .boxed()
        .max(
            Comparator.comparingDouble(
                w -> Objects.requireNonNullElse(overlay.windows().get(w).signalShare(), 0.0)))
        .map(
            w -> {
              Template.Window window = overlay.windows().get(w);
              return new Strip(
                  visit,
                  window.channel().station() + " " + window.channel().channel(),
                  template.distanceDeg() * GeoPoint.KM_PER_DEGREE,
                  grid.rateHz(),
                  margin,
                  Duration.between(template.originTime(), template.phaseTime()).toNanos() / 1e9,
                  (grid.nanosAt(window.first()) - Times.nanos(template.phaseTime())) / 1e9
                      + visit.secondsLate(overlay, lag, 0),
                  window.plain(),
                  Wiggles.masked(
                      overlay.plain(w),
                      overlay.start(w, lag) - margin,
                      template.length() + 2 * margin),
                  Wiggles.blanked(traces.stack()));
            });
  }

  double lengthSeconds() {
    return template.length / rateHz;
  }

  /**
   * Draws the data between two times in a row, and the template over it at the same RMS.
   *
   * @param phaseAt where on the axis the phase goes
   */
  void draw(
      Panel panel, int row, double phaseAt, double from, double to, String templateName, Ink ink) {
    double gain =
        Traces.rms(Arrays.copyOfRange(data, margin, margin + template.length))
            / Traces.rms(template);
    double scale =
        Traces.SWING
            / Math.max(
                gain * Traces.largest(template),
                Traces.largest(Arrays.copyOfRange(data, margin, margin + template.length)));
    double start = phaseAt + startSeconds - margin / rateHz;
    int first = Math.max(0, (int) ((from - start) * rateHz));
    float[] shown =
        Arrays.copyOfRange(data, first, Math.min(data.length, (int) ((to - start) * rateHz) + 2));
    // A larger wave beside the window is clipped rather than let it flatten the row.
    panel.trace(
        row == 0 ? "data" : "",
        Traces.times(start + first / rateHz, shown.length, rateHz),
        Arrays.stream(Traces.values(shown, 0, -scale))
            .map(y -> row + Math.max(-0.7, Math.min(0.7, y)))
            .toArray(),
        Ink.BLACK);
    panel.trace(
        templateName,
        Traces.times(phaseAt + startSeconds, template.length, rateHz),
        Traces.values(template, row, -scale * gain),
        ink);
  }
}
