package org.reprise.catalog.event;

import java.util.List;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.CsvRow;
import org.reprise.catalog.input.InputFile;

/**
 * The plain catalogue and the plain picks. Other columns are ignored; {@code mag} may be absent.
 */
final class PlainCsv {
  private static final List<String> EVENT_COLUMNS =
      List.of("id", "time", "latitude", "longitude", "depth");
  private static final List<String> PICK_COLUMNS = List.of("event_id", "station", "phase", "time");

  /** The deepest earthquakes are near 700 km, so a larger figure is in another unit. */
  private static final double MAX_DEPTH_KM = 1000;

  private PlainCsv() {}

  static void readEvents(InputFile file, CatalogBuilder catalog) {
    CsvRow.forEach(file, EVENT_COLUMNS, row -> readEvent(row, catalog));
  }

  static void readPicks(InputFile file, CatalogBuilder catalog) {
    CsvRow.forEach(
        file,
        PICK_COLUMNS,
        row ->
            catalog.add(
                new Pick(
                    row.text("event_id"),
                    row.text("station"),
                    row.text("phase"),
                    row.time("time"))));
  }

  private static void readEvent(CsvRow row, CatalogBuilder catalog) {
    if (row.isBlank("latitude") || row.isBlank("longitude")) {
      catalog.skipUnlocated();
      return;
    }
    catalog.add(
        new CatalogEvent(
            row.text("id"),
            row.time("time"),
            new GeoPoint(row.number("latitude"), row.number("longitude")),
            depthKm(row, catalog),
            row.isBlank("mag") ? null : row.number("mag")),
        row.line());
  }

  private static double depthKm(CsvRow row, CatalogBuilder catalog) {
    if (row.isBlank("depth")) {
      catalog.count("events put at 0 km for having no depth");
      return 0;
    }
    double depthKm = row.number("depth");
    if (Math.abs(depthKm) > MAX_DEPTH_KM) {
      throw new IllegalArgumentException(
          "depth " + row.text("depth") + " is beyond any earthquake's; give km, not metres");
    }
    return depthKm;
  }
}
