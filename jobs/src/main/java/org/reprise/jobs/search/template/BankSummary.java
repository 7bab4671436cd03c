package org.reprise.jobs.search.template;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.index.ArchiveChannel;
import org.reprise.jobs.archive.index.FileProblem;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Location;

/** Tells the user what a bank holds, what was left out, and which ids did not match. */
public final class BankSummary {
  private BankSummary() {}

  /** Fails if the bank is empty. {@code skipped} is the table of reasons, if one was stored. */
  public static void print(
      Console console,
      BankManifest manifest,
      @Nullable Location skipped,
      List<ArchiveChannel> archive,
      Settings settings) {
    String leftOut = Words.tally(manifest.skipped());
    requireTemplates(manifest);
    console.line(
        "Templates  %,d from %s at %s",
        manifest.templates(),
        Words.count(manifest.masters() - manifest.idleMasters().size(), "master"),
        Words.count(manifest.stations().size(), "station"));
    if (!manifest.skipped().isEmpty()) {
      console.line(
          "           left out: %s%s",
          leftOut, skipped == null ? "" : " (listed in " + skipped + ")");
    }
    unmatched(console, "masters without any template", manifest.idleMasters());
    unmatched(
        console,
        "masters whose data is gone, and whose earlier templates are kept",
        manifest.keptMasters());
    unmatched(
        console,
        "files that could not be read, and are tried again next time",
        manifest.problems().stream().map(FileProblem::file).toList());

    StationMap stations = new StationMap(settings);
    Set<ChannelId> present = new TreeSet<>();
    archive.forEach(c -> present.addAll(stations.namesOf(c.id(), c.start(), c.end())));
    Set<String> used =
        manifest.parts().stream()
            .flatMap(part -> part.channels().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    unmatched(
        console,
        "channels not scanned for want of a template",
        present.stream()
            .filter(id -> stations.stationOf(id).isPresent())
            .map(ChannelId::toString)
            .filter(id -> !used.contains(id))
            .toList());
    unmatched(
        console,
        "template channels not in the archive",
        used.stream().filter(id -> !present.contains(ChannelId.parse(id))).toList());
    Set<String> codes =
        present.stream()
            .flatMap(id -> Stream.of(id.station(), id.network() + "." + id.station()))
            .collect(Collectors.toSet());
    unmatched(
        console,
        "array members not in the archive",
        settings.arrays().values().stream()
            .flatMap(List::stream)
            .filter(code -> !codes.contains(code))
            .toList());
    unmatched(
        console,
        "stations with settings but no template",
        settings.overriddenStations().stream()
            .filter(name -> !manifest.stations().contains(name))
            .toList());
  }

  /** Fails if the bank is empty, with the reasons. */
  public static void requireTemplates(BankManifest manifest) {
    if (manifest.templates() == 0) {
      throw new UserException(
          "No template could be cut ("
              + Words.tally(manifest.skipped())
              + "). For example, "
              + manifest.examples().stream().map(Skip::describe).collect(Collectors.joining("; "))
              + ".");
    }
  }

  private static void unmatched(Console console, String what, List<String> names) {
    if (!names.isEmpty()) {
      console.line("           %s: %s", what, Words.some(names));
    }
  }
}
