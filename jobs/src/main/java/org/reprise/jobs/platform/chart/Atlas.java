package org.reprise.jobs.platform.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.reprise.catalog.geo.GeoPoint;

/** A map in longitude and latitude with coastlines, framed around what is put on it. */
public final class Atlas {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 600;

  /** The axes' width over their height, once labels and legend have had their room. */
  private static final double ASPECT = 1.68;

  private static final double LEAST_HEIGHT_DEG = 0.005;
  private static final double LONE_HEIGHT_DEG = 0.5;
  private static final int DENSE = 5000;

  private record Layer(
      String name, List<GeoPoint> points, List<String> labels, Ink ink, double size) {}

  private final String title;
  private final List<Layer> layers = new ArrayList<>();

  public Atlas(String title) {
    this.title = title;
  }

  public Atlas dots(String name, List<GeoPoint> points, Ink ink, double size) {
    layers.add(new Layer(name, points, List.of(), ink, size));
    return this;
  }

  /** Labelled triangles. */
  public Atlas stations(Map<String, GeoPoint> stations) {
    layers.add(
        new Layer(
            "stations",
            List.copyOf(stations.values()),
            List.copyOf(stations.keySet()),
            Ink.BLACK,
            10));
    return this;
  }

  public byte[] png() {
    List<GeoPoint> all = layers.stream().flatMap(layer -> layer.points.stream()).toList();
    double middle = middleLongitude(all);
    DoubleUnaryOperator east = longitude -> middle + Math.IEEEremainder(longitude - middle, 360);
    DoubleSummaryStatistics x =
        all.stream().mapToDouble(GeoPoint::longitudeDeg).map(east).summaryStatistics();
    DoubleSummaryStatistics y = all.stream().mapToDouble(GeoPoint::latitudeDeg).summaryStatistics();
    double north = all.isEmpty() ? 0 : (y.getMin() + y.getMax()) / 2;
    double stretch = ASPECT / Math.max(0.2, Math.cos(Math.toRadians(north)));
    double height =
        all.isEmpty()
            ? 180
            : Math.max(
                all.stream().distinct().limit(2).count() < 2 ? LONE_HEIGHT_DEG : LEAST_HEIGHT_DEG,
                1.15 * Math.max(y.getMax() - y.getMin(), (x.getMax() - x.getMin()) / stretch));
    double halfWidth = Math.min(180, height * stretch / 2);
    Figure figure =
        new Figure(title, "Longitude (degrees east)").range(middle - halfWidth, middle + halfWidth);
    Panel panel =
        figure
            .panel("Latitude (degrees north)")
            .range(Math.max(-90, north - height / 2), Math.min(90, north + height / 2));
    double[] shore = Arrays.stream(Coastlines.LINE[0]).map(east).toArray();
    for (int i = 1; i < shore.length; i++) {
      shore[i - 1] = Math.abs(shore[i] - shore[i - 1]) > 180 ? Double.NaN : shore[i - 1];
    }

    if (all.size() <= DENSE) {
      panel.line("", shore, Coastlines.LINE[1], Ink.GREY);
    }
    List<double[]> labelled = new ArrayList<>();
    for (Layer layer : layers) {
      double[] xs = layer.points.stream().mapToDouble(GeoPoint::longitudeDeg).map(east).toArray();
      double[] ys = layer.points.stream().mapToDouble(GeoPoint::latitudeDeg).toArray();
      if (layer.labels.isEmpty()) {
        panel.dots(layer.name, xs, ys, layer.ink, layer.size);
      } else {
        panel.triangles(layer.name, xs, ys, layer.ink, layer.size);
      }
      for (int i = 0; i < layer.labels.size(); i++) {
        double[] at = {xs[i], ys[i]};
        if (labelled.stream()
            .noneMatch(
                other ->
                    Math.abs(other[0] - at[0]) < halfWidth / 10
                        && Math.abs(other[1] - at[1]) < height / 40)) {
          labelled.add(at);
          panel.text(" " + layer.labels.get(i), at[0], at[1]);
        }
      }
    }
    // A dense catalogue would hide the coast, and the coast a few marks.
    if (all.size() > DENSE) {
      panel.line("", shore, Coastlines.LINE[1], Ink.GREY);
    }
    return figure.png(WIDTH, HEIGHT);
  }

  /**
   * Opposite the widest band of longitudes that holds no point; Greenwich if they are all round.
   */
  private static double middleLongitude(List<GeoPoint> points) {
    double[] sorted = points.stream().mapToDouble(GeoPoint::longitudeDeg).sorted().toArray();
    double widest = 30;
    double middle = 0;
    for (int i = 0; i < sorted.length; i++) {
      double gap = (i + 1 < sorted.length ? sorted[i + 1] : sorted[0] + 360) - sorted[i];
      if (gap > widest) {
        widest = gap;
        middle = Math.IEEEremainder(sorted[i] + gap / 2 + 180, 360);
      }
    }
    return middle;
  }
}
