package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.reprise.catalog.station.Gain;

/** A stretch of a channel's data to which the waveform headers give one gain. */
public record GainSpan(Instant start, Instant end, Gain gain) implements Serializable {
  /** Rounded times leave slivers between the rows of a continuous recording. */
  private static final Duration SLIVER = Duration.ofSeconds(1);

  /**
   * In time order, with those of one gain that touch made one. Gaps stay open, since a span that
   * has yet to be seen may give them another gain.
   */
  static List<GainSpan> joined(List<GainSpan> spans) {
    List<GainSpan> sorted = new ArrayList<>(spans);
    sorted.sort(
        Comparator.comparing(GainSpan::start)
            .thenComparingDouble(span -> span.gain.countsPerUnit())
            .thenComparing(span -> span.gain.unit()));
    List<GainSpan> joined = new ArrayList<>();
    Map<Gain, Integer> latest = new HashMap<>();
    for (GainSpan span : sorted) {
      Integer index = latest.get(span.gain);
      if (index == null || joined.get(index).end.plus(SLIVER).isBefore(span.start)) {
        latest.put(span.gain, joined.size());
        joined.add(span);
      } else {
        joined.set(index, joined.get(index).reaching(span.end));
      }
    }
    return joined;
  }

  /** Extended, if need be, to end no earlier than the time. */
  GainSpan reaching(Instant time) {
    return time.isAfter(end) ? new GainSpan(start, time, gain) : this;
  }
}
