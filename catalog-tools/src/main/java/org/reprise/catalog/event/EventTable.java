package org.reprise.catalog.event;

import static org.reprise.catalog.input.Column.LATITUDE;
import static org.reprise.catalog.input.Column.LONGITUDE;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Column;
import org.reprise.catalog.input.CsvRow;
import org.reprise.catalog.input.CsvTable;
import org.reprise.catalog.input.DateOrder;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;

/** A table with a row for each event: plain CSV, ComCat's, a spreadsheet's, or FDSN event text. */
final class EventTable {
  private static final Column ID = Column.of("id", "eventid evid publicid event eventno cuspid");
  private static final Column TIME =
      Column.of("time", "origintime datetime eventtime otime ot timestamp utc utcdatetime origin");
  private static final Column DEPTH_KM = Column.of("depth", "depthkm depthinkm dep depkm evdp");
  private static final Column DEPTH_M = Column.of("depth_m", "depthinm depthmetres depthmeters");
  private static final Column MAGNITUDE = Column.of("mag", "magnitude prefmag mw ml mb ms md m");
  private static final Column MAGNITUDE_TYPE = Column.of("mag_type", "magnitudetype");
  private static final Column STATIONS = Column.of("nst", "nsta nstations numstations stations");
  private static final Pattern WHOLE = Pattern.compile("\\d{1,6}");
  private static final Set<String> NO_MAGNITUDE_TYPES = Set.of("unk", "un", "n");

  private final CsvTable table;
  private final TimeColumns times;
  private final CatalogBuilder catalog;
  private final Map<String, Integer> namesGiven = new HashMap<>();

  private EventTable(CsvTable table, DateOrder order, CatalogBuilder catalog) {
    this.table = table;
    this.times = new TimeColumns(table, TIME, order);
    this.catalog = catalog;
  }

  static Optional<CatalogFormat> recognise(InputFile file, String head, DateOrder order) {
    return table(file, head)
        .filter(table -> table.has(LATITUDE) && table.has(LONGITUDE))
        .filter(table -> TimeColumns.areIn(table, TIME) && !PickTable.holdsPicks(table))
        .map(
            table ->
                new CatalogFormat(
                    table.separator() == '|' ? "FDSN event text" : "catalogue CSV",
                    catalog -> table.forEach(new EventTable(table, order, catalog)::read)));
  }

  /** Throws if the file is a table, saying why it is not one of events. */
  static void explain(InputFile file, String head) {
    table(file, head)
        .ifPresent(
            table -> {
              if (PickTable.holdsPicks(table)) {
                throw new UserException(
                    file.name() + " lists picks, not events. Give it as --picks.");
              }
              table.require(LATITUDE, LONGITUDE);
              table.require(TIME);
            });
  }

  private static Optional<CsvTable> table(InputFile file, String head) {
    return CsvTable.find(
        file, head, List.of(ID, TIME, TimeColumns.DATE, LATITUDE, LONGITUDE, DEPTH_KM, MAGNITUDE));
  }

  private void read(CsvRow row) {
    if (row.isBlank(LATITUDE) || row.isBlank(LONGITUDE)) {
      catalog.skipUnlocated();
      return;
    }
    Instant time = times.read(row);
    String id = table.has(ID) ? row.text(ID) : nameFor(time);
    // The count only ranks masters, so a cell that holds none is no reason to refuse the file.
    int stations =
        WHOLE.matcher(row.cell(STATIONS)).matches() ? Integer.parseInt(row.cell(STATIONS)) : 0;
    if (stations > 0) {
      catalog.recordedBy(id, stations);
    }
    catalog.add(id, time, row.position(), depthKm(row), magnitude(row), row.line());
  }

  /** Unlike a row number, the time names the same event after the table is sorted or cut. */
  private String nameFor(Instant time) {
    catalog.count("events named after their time for having no id");
    String name = Times.format(time).replaceAll("[-:]|\\..*", "");
    int count = namesGiven.merge(name, 1, Integer::sum);
    return count == 1 ? name : name + "-" + count;
  }

  private static @Nullable Double depthKm(CsvRow row) {
    if (!row.isBlank(DEPTH_KM)) {
      return row.number(DEPTH_KM);
    }
    return row.isBlank(DEPTH_M) ? null : row.number(DEPTH_M) / 1000;
  }

  /** The networks of the ANSS write 0.00 of type "Unk" for an event that has no magnitude. */
  private static @Nullable Double magnitude(CsvRow row) {
    if (row.isBlank(MAGNITUDE)) {
      return null;
    }
    double magnitude = row.number(MAGNITUDE);
    String type = row.cell(MAGNITUDE_TYPE).toLowerCase(Locale.ROOT);
    return magnitude == 0 && NO_MAGNITUDE_TYPES.contains(type) ? null : magnitude;
  }
}
