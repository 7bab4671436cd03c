package org.reprise.jobs.archive.fetch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.Sensors;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Progress;
import org.reprise.jobs.platform.console.Words;

/**
 * A whole fetch: events, stations, waveforms.
 *
 * @param events null to ask for none
 * @param masters those to fetch the minutes of, in place of the events; null unless the user has
 *     some
 * @param scope which waveforms are wanted
 */
public record Fetch(
    FdsnClient data,
    @Nullable FdsnClient events,
    Selection selection,
    TimeSpan span,
    @Nullable Catalog masters,
    Scope scope,
    Download download,
    Console console) {

  /** How much of the span. */
  public enum Scope {
    ALL,
    MASTERS,
    NONE
  }

  /**
   * The caller holds the folder's lock. Fails at the end if anything is missing that trying again
   * may bring.
   */
  public void run() {
    download.tidy();
    Turns turns = new Turns();
    List<ChannelEpoch> epochs;
    try {
      epochs = new StationFetch(data, selection, download, console).run(span, turns);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Nothing was fetched: " + e.getMessage() + ". Check --from, or try later.", e);
    }
    console.line(
        "Stations   %s with %s in %s",
        Words.whole(
            epochs.stream()
                .map(epoch -> List.of(epoch.id().network(), epoch.id().station()))
                .distinct()
                .count()),
        Words.count(epochs.stream().map(ChannelEpoch::id).distinct().count(), "channel"),
        download.stations());
    Catalog listed = Objects.requireNonNullElseGet(masters, () -> events(turns));
    if (scope != Scope.NONE) {
      waveforms(epochs, listed, turns);
    }
    List<String> failures = turns.failures();
    if (!failures.isEmpty()) {
      failures.stream().limit(10).forEach(failure -> console.note("  %s", failure));
      String message =
          "The fetch is incomplete: "
              + Words.count(failures.size(), "request")
              + " failed. Run the same command again, and it fetches what is missing.";
      throw new UncheckedIOException(message, new IOException(failures.get(0)));
    }
  }

  private Catalog events(Turns turns) {
    Catalog found = new Catalog(List.of(), List.of(), Map.of(), List.of());
    try {
      if (events != null) {
        found = EventFetch.run(events, selection, span, download, console);
        console.line(
            "Events     %s",
            found.events().isEmpty()
                ? "none at "
                    + events.centre()
                    + ". Many centres list no events; --events-from names another."
                : Words.whole(found.events().size())
                    + " with "
                    + Words.count(found.picks().size(), "pick")
                    + " in "
                    + download.events());
      }
    } catch (IOException e) {
      turns.failed("events", e);
    }
    return found;
  }

  private void waveforms(List<ChannelEpoch> epochs, Catalog listed, Turns turns) {
    Map<List<Object>, List<TimeSpan>> windows = new HashMap<>();
    Function<ChannelEpoch, List<TimeSpan>> spansAt =
        epoch ->
            scope == Scope.ALL
                ? List.of(span)
                : windows.computeIfAbsent(
                    List.of(Sensors.siteOf(epoch.id()), epoch.position()),
                    key -> SiteDay.around(listed, epoch.position(), epoch.id()));
    DayFetch.Tally tally = new DayFetch.Tally();
    try (Progress progress =
        console.progress("Fetching waveforms", SiteDay.plan(epochs, spansAt).count())) {
      turns.take(
          SiteDay.plan(epochs, spansAt).iterator(),
          progress,
          job -> DayFetch.run(data, download, job, tally));
    }
    console.line(
        "Waveforms  %s fetched, %.1f MB, in %s",
        Words.count(tally.fetched.sum(), "channel-day"),
        tally.bytes.sum() / 1e6,
        download.waveforms());
    if (tally.held.sum() + tally.empty.sum() > 0) {
      console.line(
          "           held already: %,d; without data at the centre: %,d",
          tally.held.sum(), tally.empty.sum());
    }
    if (!tally.restricted.isEmpty()) {
      console.line(
          "           restricted, %s: %s",
          data.hasCredentials() ? "and not open to these credentials" : "so give --credentials",
          Words.some(tally.restricted));
    }
    if (tally.strayRecords.sum() + tally.damagedRecords.sum() > 0) {
      console.line(
          "           records left out: %,d that were not asked for, %,d damaged",
          tally.strayRecords.sum(), tally.damagedRecords.sum());
    }
  }
}
