package org.reprise.jobs.cli;

import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.storage.Location;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The masters. */
final class CatalogOptions {
  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description =
          "The master events: CSV, QuakeML, SeisComP XML, Nordic and others; a file or a folder.")
  @Nullable Location catalog;

  @Option(
      names = "--picks",
      paramLabel = "FILE",
      description =
          "More picks, such as a CSV of event_id,station,phase,time. Without a pick, the model gives the time.")
  @Nullable Location picks;

  @Mixin TableOptions tables = new TableOptions();

  Catalog read(Engine engine) {
    if (catalog == null) {
      throw new UserException("No masters are given. Add --catalog FILE.");
    }
    Catalog read = tables.readMasters(engine, catalog, picks, tables.columns.named());
    if (read.events().isEmpty()) {
      throw new UserException(
          catalog
              + " holds no located event. Give --catalog a file with at least one master, or --picks for events without a position.");
    }
    return read;
  }
}
