package org.reprise.jobs.platform.chart;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPInputStream;
import org.reprise.jobs.platform.storage.Json;

/** Natural Earth's shores at 1:50 million, from their TopoJSON arcs. */
final class Coastlines {
  private record Transform(double[] scale, double[] translate) {}

  private record Topology(Transform transform, int[][][] arcs) {}

  /** Longitudes and latitudes of one line, which NaN breaks between shores. */
  static final double[][] LINE = read();

  private Coastlines() {}

  private static double[][] read() {
    Topology land;
    try (InputStream in =
        new GZIPInputStream(
            Objects.requireNonNull(Coastlines.class.getResourceAsStream("land-50m.json.gz")))) {
      land = Json.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), Topology.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    double[][] line = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      DoubleStream.Builder degrees = DoubleStream.builder();
      for (int[][] arc : land.arcs) {
        long at = 0;
        for (int[] step : arc) {
          at += step[axis];
          degrees.add(at * land.transform.scale[axis] + land.transform.translate[axis]);
        }
        degrees.add(Double.NaN);
      }
      line[axis] = degrees.build().toArray();
    }
    return line;
  }
}
