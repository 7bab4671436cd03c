package org.reprise.jobs.platform.chart;

import java.awt.AWTError;
import java.awt.Color;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.ui.RectangleInsets;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/** Panels stacked over one horizontal axis. */
public final class Figure {
  /** Times are milliseconds since 1970, shown in UTC. */
  public enum Scale {
    LINEAR,
    LOG,
    TIME
  }

  private final CombinedDomainXYPlot plot;
  private final JFreeChart chart;

  public Figure(String title, String xLabel, Scale xScale) {
    this(title, Style.axis(xLabel, xScale));
  }

  /** With a name at each whole number from 0. */
  public Figure(String title, String xLabel, List<String> names) {
    this(title, Style.named(xLabel, names));
  }

  private Figure(String title, ValueAxis x) {
    x.setLowerMargin(0.02);
    x.setUpperMargin(0.02);
    plot = new CombinedDomainXYPlot(x);
    plot.setGap(14);
    chart = new JFreeChart(title, Style.TITLE, plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 2, 2, 14));
    chart.getLegend().setItemFont(Style.LABEL);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 12));
  }

  public Figure(String title, String xLabel) {
    this(title, xLabel, Scale.LINEAR);
  }

  public Panel panel(String yLabel) {
    return panel(yLabel, Scale.LINEAR, 1);
  }

  /** Adds a panel below the others, with a share of the height. */
  public Panel panel(String yLabel, Scale scale, int weight) {
    return panel(Style.axis(yLabel, scale), weight);
  }

  /** A panel with a row for each name, the first at the top. */
  public Panel rows(String yLabel, List<String> names, int weight) {
    ValueAxis y = Style.named(yLabel, names);
    y.setInverted(true);
    return panel(y, weight);
  }

  private Panel panel(ValueAxis y, int weight) {
    Panel panel = new Panel(y);
    plot.add(panel.plot(), weight);
    return panel;
  }

  public Figure range(double low, double high) {
    plot.getDomainAxis().setRange(low, high);
    return this;
  }

  /** For a logarithmic axis: the powers of ten around some values. */
  public Figure decades(double[] values) {
    plot.getDomainAxis().setRange(Style.decades(values));
    return this;
  }

  /** Ticks at whole numbers only. */
  public Figure counts() {
    plot.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    return this;
  }

  JFreeChart chart() {
    return chart;
  }

  public byte[] png(int width, int height) {
    try {
      plot.configureDomainAxes();
      return ChartUtils.encodeAsPNG(chart.createBufferedImage(width, height));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Draws a figure into a file. Java cannot draw without a font library, which servers often lack;
   * that costs the plot only, and a note says so.
   */
  public static boolean save(
      Storage storage, Location file, Console console, Supplier<byte[]> png) {
    byte[] bytes;
    try {
      bytes = png.get();
    } catch (LinkageError | InternalError | AWTError e) {
      console.note(
          "%s was not drawn: Java has no fonts here (%s). Install fontconfig and a font, such as fonts-dejavu-core.",
          file, e);
      return false;
    }
    storage.writeAtomically(file, bytes);
    return true;
  }
}
