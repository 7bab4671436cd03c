package org.reprise.jobs.search.run;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.table.Table;

/** The files of what a scan found: all of a run's, or those of some months. */
public record ScanFiles(
    List<Location> arrivals,
    List<Location> background,
    List<Location> uptime,
    List<Location> quality) {
  public static ScanFiles of(RunFolder run) {
    return of(
        table ->
            run.storage().exists(table.in(run))
                ? Table.parts(run.storage(), table.in(run))
                : List.of());
  }

  public static ScanFiles of(RunFolder run, Collection<Part> parts) {
    return of(
        table ->
            parts.stream().filter(part -> part.isOf(table)).map(part -> part.in(run)).toList());
  }

  private static ScanFiles of(Function<RunTable, List<Location>> files) {
    return new ScanFiles(
        files.apply(RunTable.ARRIVALS),
        files.apply(RunTable.BACKGROUND),
        files.apply(RunTable.UPTIME),
        files.apply(RunTable.QUALITY));
  }
}
