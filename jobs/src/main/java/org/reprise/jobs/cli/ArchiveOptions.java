package org.reprise.jobs.cli;

import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.archive.index.Metadata;
import org.reprise.jobs.platform.storage.Location;
import picocli.CommandLine.Option;

/** The waveforms and what describes their stations. */
final class ArchiveOptions {
  @Option(
      names = "--archive",
      required = true,
      paramLabel = "PATH",
      description = "Waveforms: an SDS tree, any folder or one file; local or a Hadoop URI.")
  Location archive;

  @Option(
      names = "--stations",
      paramLabel = "PATH",
      description =
          "Station metadata: a file or a folder. Not needed if SAC headers give coordinates.")
  @Nullable Location stations;

  /** Reads the metadata, and checks that the archive exists. */
  Metadata metadata(Engine engine, TableOptions tables) {
    if (!engine.storage().exists(archive)) {
      throw new UserException(archive + " does not exist. Check --archive.");
    }
    return stations == null
        ? Metadata.NONE
        : Metadata.read(engine.storage(), stations, tables.columns.named(), engine.console());
  }
}
