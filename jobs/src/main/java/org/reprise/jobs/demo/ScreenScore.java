package org.reprise.jobs.demo;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.reprise.jobs.search.run.Arrival;

/** How many true and false triggers there were, and how many of each the screens rejected. */
public record ScreenScore(
    long trueTriggers, long trueRejected, long falseTriggers, long falseRejected) {
  private static final Duration TOLERANCE = Duration.ofSeconds(1);

  /** A trigger is true when it is at the origin time of a planted repeat of its own master. */
  public static ScreenScore of(DemoArchive archive, List<Arrival> arrivals) {
    Map<Boolean, List<Arrival>> byTruth = new HashMap<>();
    for (Arrival arrival : arrivals) {
      List<Planted> at =
          archive.planted().stream()
              .filter(
                  p ->
                      Duration.between(p.originTime(), arrival.originTime())
                              .abs()
                              .compareTo(TOLERANCE)
                          <= 0)
              .toList();
      // Another master at the right time has found a real event, which is neither.
      if (at.isEmpty() || at.get(0).masterId().equals(arrival.masterId())) {
        byTruth.computeIfAbsent(!at.isEmpty(), truth -> new ArrayList<>()).add(arrival);
      }
    }
    List<Arrival> real = byTruth.getOrDefault(true, List.of());
    List<Arrival> spurious = byTruth.getOrDefault(false, List.of());
    return new ScreenScore(real.size(), rejected(real), spurious.size(), rejected(spurious));
  }

  private static long rejected(List<Arrival> arrivals) {
    return arrivals.stream().filter(arrival -> arrival.rejectedBy() != null).count();
  }
}
