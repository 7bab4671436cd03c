package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.trust.Uptime;
import org.reprise.jobs.archive.index.StationTile;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Quality;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.UptimeRow;

/**
 * What the files of one station and month hold, by reading them all.
 *
 * @param rowsByDay over all the monthly tables, by days since 1970; a damaged file counts as empty
 * @param arrivals -1 without a whole file of them
 */
public record MonthContents(
    String name, Map<Long, Long> rowsByDay, long arrivals, List<Location> damaged)
    implements Serializable {
  static MonthContents of(RunFolder run, String name) {
    Map<Long, Long> rows = new HashMap<>();
    List<Location> damaged = new ArrayList<>();
    Storage storage = run.storage();
    long arrivals =
        count(storage, run.arrivals().child(name), Arrival.class, Arrival::day, rows, damaged);
    count(storage, run.background().child(name), Arrival.class, Arrival::day, rows, damaged);
    count(storage, run.quality().child(name), Quality.class, Quality::day, rows, damaged);
    count(storage, run.uptime().child(name), UptimeRow.class, UptimeRow::day, rows, damaged);
    return new MonthContents(name, rows, arrivals, damaged);
  }

  private static <R extends Record> long count(
      Storage storage,
      Location file,
      Class<R> type,
      Function<R, Instant> dayOf,
      Map<Long, Long> rows,
      List<Location> damaged) {
    if (!storage.exists(file)) {
      return -1;
    }
    Map<Long, Long> own = new HashMap<>();
    if (!Table.of(type)
        .tryEach(
            storage,
            file,
            row -> own.merge(Uptime.dayOf(Times.micros(dayOf.apply(row))), 1L, Long::sum))) {
      damaged.add(file);
      return -1;
    }
    own.forEach((day, count) -> rows.merge(day, count, Long::sum));
    return own.values().stream().mapToLong(count -> count).sum();
  }

  long rowsOn(StationTile day) {
    return rowsByDay.getOrDefault(day.index(), 0L);
  }
}
