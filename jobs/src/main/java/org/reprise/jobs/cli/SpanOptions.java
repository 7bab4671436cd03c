package org.reprise.jobs.cli;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.time.TimeSpan;
import picocli.CommandLine.Option;

/** A span of time that is open at either end unless given. */
final class SpanOptions {
  @Option(names = "--start", paramLabel = "TIME", description = "Leave out what is earlier; UTC.")
  @Nullable Instant start;

  @Option(
      names = "--end",
      paramLabel = "TIME",
      description = "Leave out this time and what is later.")
  @Nullable Instant end;

  void check() {
    if (start != null && end != null && !start.isBefore(end)) {
      throw new UserException(
          "--end "
              + Times.format(end)
              + " is not after --start "
              + Times.format(start)
              + ". The end is left out, so one day runs to the next date.");
    }
  }

  boolean admits(Instant time) {
    return (start == null || !time.isBefore(start)) && (end == null || time.isBefore(end));
  }

  TimeSpan span() {
    check();
    return TimeSpan.between(start, end);
  }
}
