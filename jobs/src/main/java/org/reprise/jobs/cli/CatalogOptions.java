package org.reprise.jobs.cli;

import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.storage.Location;
import picocli.CommandLine.Option;

/** The masters. */
final class CatalogOptions {
  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description = "The master events. As CSV: id,time,latitude,longitude,depth,mag.")
  @Nullable Location catalog;

  @Option(
      names = "--picks",
      paramLabel = "FILE",
      description = "Their picks. As CSV: event_id,station,phase,time. Default: ak135 times.")
  @Nullable Location picks;

  Catalog read(Engine engine) {
    if (catalog == null) {
      throw new UserException("No masters are given. Add --catalog FILE.");
    }
    InputFile events = engine.storage().input(catalog);
    Catalog read =
        picks == null
            ? CatalogFiles.read(events)
            : CatalogFiles.read(events, engine.storage().input(picks));
    read.notes().forEach(note -> engine.console().note("%s", note));
    if (read.events().isEmpty()) {
      throw new UserException(
          catalog + " holds no located event. Give --catalog a file with at least one master.");
    }
    return read;
  }
}
