package org.reprise.jobs.cli;

import java.util.List;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.Reference;
import picocli.CommandLine.Option;

/** When a detection is a catalogue's event. */
final class MatchOptions {
  @Option(
      names = "--match-s",
      paramLabel = "S",
      description =
          "A detection is a listed event if their origin times are this close. Default: ${DEFAULT-VALUE}.")
  double seconds = 4;

  @Option(
      names = "--match-km",
      paramLabel = "KM",
      description = "... and its master lies this near the event. Default: ${DEFAULT-VALUE}.")
  double km = 150;

  Reference reference(List<CatalogEvent> events) {
    Checks.between("--match-s", seconds, 0, 3600);
    Checks.between("--match-km", km, 0, 40_000);
    return Reference.of(events, seconds, km);
  }
}
