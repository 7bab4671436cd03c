package org.reprise.jobs.platform.chart;

import java.awt.Color;
import java.awt.Paint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.renderer.PaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;

/** Cells of one size, coloured by a value from pale yellow to dark blue. */
public final class Heat {
  private static final int[] STOPS = {0xFFF7C2, 0xA8DBB0, 0x3FB0C4, 0x235CA8, 0x0A1D58};

  private record Scale(double low, double high) implements PaintScale {
    @Override
    public double getLowerBound() {
      return low;
    }

    @Override
    public double getUpperBound() {
      return high;
    }

    @Override
    public Paint getPaint(double value) {
      double at = Math.max(0, Math.min(0.9999, (value - low) / (high - low))) * (STOPS.length - 1);
      float[] below = new Color(STOPS[(int) at]).getRGBColorComponents(null);
      float[] above = new Color(STOPS[(int) at + 1]).getRGBColorComponents(null);
      for (int c = 0; c < 3; c++) {
        below[c] += (float) (at % 1) * (above[c] - below[c]);
      }
      return new Color(below[0], below[1], below[2]);
    }
  }

  private final String label;
  private final Scale scale;
  private final XYBlockRenderer renderer = new XYBlockRenderer();
  private final List<double[]> cells = new ArrayList<>();

  public Heat(String label, double low, double high, double cellWidth, double cellHeight) {
    this.label = label;
    this.scale = new Scale(low, high);
    renderer.setPaintScale(scale);
    renderer.setBlockWidth(cellWidth);
    renderer.setBlockHeight(cellHeight);
    renderer.setSeriesVisibleInLegend(0, false);
  }

  /** A cell by its centre. */
  public void add(double x, double y, double value) {
    cells.add(new double[] {x, y, value});
  }

  /** Draws the cells in a panel, and their key beside the figure. */
  public void drawOn(Figure figure, Panel panel) {
    DefaultXYZDataset data = new DefaultXYZDataset();
    data.addSeries(
        label,
        IntStream.range(0, 3)
            .mapToObj(c -> cells.stream().mapToDouble(cell -> cell[c]).toArray())
            .toArray(double[][]::new));
    panel.add(data, renderer);
    ValueAxis axis = Style.axis(label, Figure.Scale.LINEAR);
    PaintScaleLegend key = new PaintScaleLegend(scale, axis);
    key.setPosition(RectangleEdge.RIGHT);
    key.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    key.setStripWidth(12);
    key.setMargin(6, 8, 44, 0);
    figure.chart().addSubtitle(key);
  }
}
