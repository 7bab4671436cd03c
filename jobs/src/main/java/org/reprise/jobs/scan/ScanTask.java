package org.reprise.jobs.scan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.reprise.jobs.archive.StationTile;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.prepare.Processing;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.template.Template;

/**
 * A station-day, or a share of one when there are more cores than station-days.
 *
 * <p>A day is scanned in slabs that are fixed in absolute time, and templates do not affect each
 * other, so the arrivals are the same however a day is shared out.
 *
 * @param slabs the spans of arrival time, in order
 * @param bankShare this task takes every {@code bankShares}th master, from this one on
 */
public record ScanTask(StationTile day, List<TimeSpan> slabs, int bankShare, int bankShares)
    implements Serializable {
  /** A slab has about this many samples per channel at most, which bounds a task's memory. */
  private static final double SLAB_SAMPLES = 400_000;

  private static final int[] SLAB_SECONDS = {7200, 3600, 1800, 600, 300};

  /** Splits station-days until there are a few tasks for each core, so that all finish together. */
  static List<ScanTask> plan(List<StationTile> days, TimeSpan asked, Settings settings, int cores) {
    long slabNanos = slabNanos(settings);
    int shares = cores == 1 || days.isEmpty() ? 1 : (2 * cores + days.size() - 1) / days.size();
    List<ScanTask> tasks = new ArrayList<>();
    for (StationTile day : days) {
      TimeSpan span = TimeSpan.tile(day.index(), TimeSpan.DAY_NANOS).within(asked);
      List<TimeSpan> slabs =
          span.tiles(slabNanos).mapToObj(i -> TimeSpan.tile(i, slabNanos).within(span)).toList();
      // Sharing out time first costs nothing, whereas each share of the bank decodes the data anew.
      int timeShares = Math.min(shares, slabs.size());
      int bankShares = shares / timeShares;
      for (int t = 0; t < timeShares; t++) {
        List<TimeSpan> own =
            List.copyOf(
                slabs.subList(t * slabs.size() / timeShares, (t + 1) * slabs.size() / timeShares));
        for (int b = 0; b < bankShares; b++) {
          tasks.add(new ScanTask(day, own, b, bankShares));
        }
      }
    }
    return tasks;
  }

  private static long slabNanos(Settings settings) {
    double rateHz =
        settings.bands().stream()
            .mapToDouble(band -> Processing.of(band, settings.preprocess()).grid().rateHz())
            .max()
            .orElseThrow();
    return TimeSpan.nanos(
        Arrays.stream(SLAB_SECONDS)
            .filter(s -> s * rateHz <= SLAB_SAMPLES)
            .findFirst()
            .orElse(120));
  }

  List<Template> shareOf(List<Template> templates) {
    Map<String, Integer> rank = new HashMap<>();
    templates.forEach(template -> rank.putIfAbsent(template.masterId(), rank.size()));
    return templates.stream()
        .filter(t -> rank.getOrDefault(t.masterId(), 0) % bankShares == bankShare)
        .toList();
  }
}
