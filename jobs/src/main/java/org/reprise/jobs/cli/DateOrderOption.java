package org.reprise.jobs.cli;

import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.input.DateOrder;
import org.reprise.jobs.storage.Location;
import picocli.CommandLine.Option;

/** For CSV files whose dates, such as 03/04/2005, do not tell day from month. */
final class DateOrderOption {
  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read dates like 03/04/2005, if the file itself does not show it.")
  DateOrder order = DateOrder.UNKNOWN;

  /** Reads a catalogue, and tells the user what was left out. */
  Catalog read(Engine engine, Location catalog, @Nullable Location picks) {
    Catalog read =
        CatalogFiles.read(
            engine.storage().input(catalog),
            picks == null ? null : engine.storage().input(picks),
            order);
    read.notes().forEach(note -> engine.console().note("%s", note));
    return read;
  }
}
