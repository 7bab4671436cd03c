package org.reprise.jobs.platform.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.util.Locale;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYItemRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.XYDataset;

/** One pair of axes of a figure. A series with an empty name stays out of the legend. */
public final class Panel {
  private final XYPlot plot = new XYPlot();
  private int series;

  Panel(ValueAxis y) {
    plot.setRangeAxis(y);
    plot.setBackgroundPaint(Color.WHITE);
    plot.setDomainGridlinePaint(Style.GRID);
    plot.setRangeGridlinePaint(Style.GRID);
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
  }

  XYPlot plot() {
    return plot;
  }

  /** NaN breaks the line. */
  public Panel line(String name, double[] x, double[] y, Ink ink) {
    return x.length > 400 ? trace(name, x, y, ink) : line(name, x, y, ink, 1.8f);
  }

  /** A thin line, for waveforms. */
  public Panel trace(String name, double[] x, double[] y, Ink ink) {
    return line(name, x, y, ink, 1);
  }

  private Panel line(String name, double[] x, double[] y, Ink ink, float width) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    renderer.setDefaultStroke(
        new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    renderer.setAutoPopulateSeriesStroke(false);
    return add(name, x, y, ink, renderer);
  }

  /** Dots of a diameter in pixels. */
  public Panel dots(String name, double[] x, double[] y, Ink ink, double size) {
    return marks(
        name,
        x,
        y,
        ink,
        new Ellipse2D.Double(-size / 2, -size / 2, size, size),
        new Ellipse2D.Double(-4, -4, 8, 8));
  }

  public Panel triangles(String name, double[] x, double[] y, Ink ink, double size) {
    Shape triangle = ShapeUtils.createUpTriangle((float) size / 2);
    return marks(name, x, y, ink, triangle, triangle);
  }

  private Panel marks(String name, double[] x, double[] y, Ink ink, Shape shape, Shape inLegend) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
    renderer.setSeriesShape(0, shape);
    renderer.setLegendShape(0, inLegend);
    renderer.setDrawOutlines(false);
    return add(name, x, y, ink, renderer);
  }

  private Panel add(String name, double[] x, double[] y, Ink ink, XYLineAndShapeRenderer renderer) {
    DefaultXYDataset data = new DefaultXYDataset();
    data.addSeries(name, new double[][] {x, y});
    renderer.setSeriesPaint(0, ink.color());
    renderer.setSeriesVisibleInLegend(0, !name.isEmpty());
    return add(data, renderer);
  }

  Panel add(XYDataset data, XYItemRenderer renderer) {
    plot.setDataset(series, data);
    plot.setRenderer(series++, renderer);
    return this;
  }

  /** Text whose lower left corner is at a point. */
  public Panel text(String text, double x, double y) {
    XYTextAnnotation label = new XYTextAnnotation(" " + text, x, y);
    label.setFont(Style.SMALL);
    label.setTextAnchor(TextAnchor.BOTTOM_LEFT);
    plot.addAnnotation(label);
    return this;
  }

  /** A dashed horizontal line, such as a threshold. */
  public Panel level(double y, String label) {
    plot.addRangeMarker(marker(y, label, RectangleAnchor.TOP_LEFT, TextAnchor.BOTTOM_LEFT));
    return this;
  }

  /** A dashed vertical line, such as a predicted arrival. */
  public Panel mark(double x, String label) {
    plot.addDomainMarker(marker(x, label, RectangleAnchor.TOP_RIGHT, TextAnchor.TOP_LEFT));
    return this;
  }

  private static ValueMarker marker(
      double value, String label, RectangleAnchor at, TextAnchor anchor) {
    ValueMarker marker = new ValueMarker(value, Color.DARK_GRAY, Style.DASHED);
    marker.setLabel(label.isEmpty() ? null : label);
    marker.setLabelFont(Style.SMALL);
    marker.setLabelBackgroundColor(new Color(255, 255, 255, 190));
    marker.setLabelAnchor(at);
    marker.setLabelTextAnchor(anchor);
    return marker;
  }

  public Panel range(double low, double high) {
    plot.getRangeAxis().setRange(low, high);
    return this;
  }

  /** For depths. */
  public Panel downward() {
    plot.getRangeAxis().setInverted(true);
    return this;
  }

  /** For counts: whole numbers from zero. */
  public Panel counts() {
    NumberAxis axis = (NumberAxis) plot.getRangeAxis();
    axis.setAutoRangeIncludesZero(true);
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    return this;
  }

  /** For a logarithmic axis: the powers of ten around some values. */
  public Panel decades(double[] values) {
    plot.getRangeAxis().setRange(Style.decades(values));
    return this;
  }
}
