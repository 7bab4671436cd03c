package org.reprise.jobs.analysis.report;

import static org.reprise.jobs.analysis.report.Traces.SWING;
import static org.reprise.jobs.analysis.report.Traces.largest;
import static org.reprise.jobs.analysis.report.Traces.rms;
import static org.reprise.jobs.analysis.report.Traces.values;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.reprise.jobs.platform.chart.Figure;
import org.reprise.jobs.platform.chart.Heat;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.platform.chart.Panel;

/** The pictures of an arrival, after Gibbons and Ringdal (2006), Figs. 2 and 8. */
record WigglePlots(Wiggles wiggles) {

  List<Page.Picture> draw(Site site) {
    String name = "arrival-" + wiggles.arrivalId();
    String some =
        wiggles.channels().size() < wiggles.working()
            ? " Of " + wiggles.working() + " channels, " + wiggles.channels().size() + " are drawn."
            : "";
    return Stream.of(
            site.picture(
                name + "-data",
                "Filtered data, each channel scaled by itself, and the template at the same RMS."
                    + some,
                this::waveforms),
            site.picture(
                name + "-cc",
                wiggles.working() == 1
                    ? "Correlation around the peak."
                    : "Each channel's correlation, a row being 1 high, and the mean of all.",
                this::correlation),
            wiggles.fk().length == 0
                ? Optional.<Page.Picture>empty()
                : site.picture(
                    name + "-fk",
                    "f-k of the correlation traces. A wave from the master's direction peaks at zero.",
                    this::fk))
        .flatMap(Optional::stream)
        .toList();
  }

  private int height() {
    return wiggles.channels().size() < 3 && wiggles.fk().length == 0 ? 280 : 440;
  }

  private byte[] waveforms() {
    Figure figure = new Figure("Template over data", "Time after the arrival (s)");
    Panel panel = figure.rows("", wiggles.channels(), 1);
    for (int c = 0; c < wiggles.channels().size(); c++) {
      float[] data = wiggles.data()[c];
      float[] template = wiggles.templates()[c];
      double gain =
          rms(Arrays.copyOfRange(data, wiggles.margin(), wiggles.margin() + template.length))
              / rms(template);
      double scale = SWING / Math.max(gain * largest(template), largest(data));
      double start = wiggles.startSeconds()[c];
      panel.trace(
          c == 0 ? "data" : "",
          times(start - wiggles.margin() / wiggles.rateHz(), data.length),
          values(data, c, -scale),
          Ink.BLACK);
      panel.trace(
          c == 0 ? "template" : "",
          times(start, template.length),
          values(template, c, -scale * gain),
          Ink.RED);
    }
    return figure.png(620, height());
  }

  private byte[] correlation() {
    double[] lags =
        times(-(wiggles.stack().length - 1) / 2.0 / wiggles.rateHz(), wiggles.stack().length);
    Figure figure = new Figure("Correlation", "Lag (s)");
    if (wiggles.working() > 1) {
      Panel rows = figure.rows("", wiggles.channels(), 3).range(-1, wiggles.channels().size());
      for (int c = 0; c < wiggles.channels().size(); c++) {
        rows.trace(c == 0 ? "channels" : "", lags, values(wiggles.traces()[c], c, -1), Ink.BLACK);
      }
    }
    double most = Math.min(1.05, 1.25 * largest(wiggles.stack()));
    figure
        .panel("CC")
        .range(-most, most)
        .trace(
            wiggles.working() > 1 ? "stack" : wiggles.channels().get(0),
            lags,
            values(wiggles.stack(), 0, 1),
            Ink.BLUE);
    return figure.png(440, height());
  }

  private byte[] fk() {
    float[][] power = wiggles.fk();
    double step = wiggles.fkStepSPerKm();
    int middle = power.length / 2;
    Heat heat = new Heat("Relative power", 0, 1, step, step);
    int[] top = {middle, middle};
    for (int east = 0; east < power.length; east++) {
      for (int north = 0; north < power.length; north++) {
        heat.add((east - middle) * step, (north - middle) * step, power[east][north]);
        top = power[east][north] > power[top[0]][top[1]] ? new int[] {east, north} : top;
      }
    }
    Figure figure = new Figure("f-k", "East slowness (s/km)").range(-middle * step, middle * step);
    Panel panel = figure.panel("North slowness (s/km)").range(-middle * step, middle * step);
    heat.drawOn(figure, panel);
    double[] turn = IntStream.rangeClosed(0, 60).mapToDouble(i -> i * Math.PI / 30).toArray();
    panel
        .line(
            "the screen's limit",
            Arrays.stream(turn).map(a -> wiggles.fkLimitSPerKm() * Math.cos(a)).toArray(),
            Arrays.stream(turn).map(a -> wiggles.fkLimitSPerKm() * Math.sin(a)).toArray(),
            Ink.ORANGE)
        .dots(
            "peak",
            new double[] {(top[0] - middle) * step},
            new double[] {(top[1] - middle) * step},
            Ink.RED,
            7);
    return figure.png(480, height());
  }

  private double[] times(double firstSeconds, int count) {
    return Traces.times(firstSeconds, count, wiggles.rateHz());
  }
}
