package org.reprise.jobs.cli;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.input.DateOrder;
import org.reprise.catalog.input.TextFiles;
import org.reprise.jobs.platform.storage.Location;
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

  /** One catalogue from several files. An event that two of them share counts once. */
  Catalog readAll(Engine engine, List<Location> files) {
    Map<String, CatalogEvent> events = new LinkedHashMap<>();
    Set<Pick> picks = new LinkedHashSet<>();
    Map<String, Integer> stationCounts = new HashMap<>();
    List<Catalog> parts =
        files.parallelStream()
            .map(file -> CatalogFiles.read(engine.storage().input(file), null, order))
            .toList();
    for (int f = 0; f < parts.size(); f++) {
      Location file = files.get(f);
      parts.get(f).notes().forEach(note -> engine.console().note("%s: %s", file.name(), note));
      for (CatalogEvent event : parts.get(f).events()) {
        Checks.that(
            event.equals(events.computeIfAbsent(event.id(), id -> event)),
            "%s: the id %s is another event's in an earlier file. Remove one or rename it.",
            file,
            TextFiles.quote(event.id()));
      }
      picks.addAll(parts.get(f).picks());
      stationCounts.putAll(parts.get(f).stationCounts());
    }
    return new Catalog(List.copyOf(events.values()), List.copyOf(picks), stationCounts, List.of());
  }
}
