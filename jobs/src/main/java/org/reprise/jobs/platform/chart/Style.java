package org.reprise.jobs.platform.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.jfree.chart.axis.DateAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.data.Range;

/** Fonts, strokes and axes. */
final class Style {
  static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 14);
  static final Font LABEL = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  static final Color GRID = new Color(0xE2E2E2);
  static final BasicStroke DASHED =
      new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 3}, 0);

  private Style() {}

  static ValueAxis axis(String label, Figure.Scale scale) {
    return styled(
        switch (scale) {
          case LINEAR -> linear(label);
          case LOG -> logarithmic(label);
          case TIME -> new DateAxis(label, TimeZone.getTimeZone(ZoneOffset.UTC), Locale.ROOT);
        });
  }

  static ValueAxis styled(ValueAxis axis) {
    axis.setLabelFont(LABEL);
    axis.setTickLabelFont(SMALL);
    return axis;
  }

  private static ValueAxis linear(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setAutoRangeIncludesZero(false);
    axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
    return axis;
  }

  private static ValueAxis logarithmic(String label) {
    LogAxis axis = new LogAxis(label);
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    axis.setNumberFormatOverride(
        new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    return axis;
  }

  static ValueAxis named(String label, List<String> names) {
    SymbolAxis axis = new SymbolAxis(label, names.toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setRange(-0.5, Math.max(1, names.size()) - 0.5);
    return styled(axis);
  }

  static Range decades(double[] values) {
    DoubleSummaryStatistics powers =
        Arrays.stream(values).map(Math::log10).filter(Double::isFinite).summaryStatistics();
    double low = powers.getCount() == 0 ? 0 : Math.floor(powers.getMin());
    return new Range(
        0.8 * Math.pow(10, low),
        1.25 * Math.pow(10, Math.max(low + 1, Math.ceil(powers.getMax()))));
  }
}
