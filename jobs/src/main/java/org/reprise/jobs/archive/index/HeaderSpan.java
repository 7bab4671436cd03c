package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.Gain;
import org.reprise.catalog.station.Instrument;

/**
 * A stretch of a channel's data to which the waveform headers give one gain and one orientation.
 */
public record HeaderSpan(Instant start, Instant end, @Nullable Gain gain, Instrument instrument)
    implements Serializable {
  /** Rounded times leave slivers between the rows of a continuous recording. */
  private static final Duration SLIVER = Duration.ofSeconds(1);

  /**
   * In time order, with those of one gain that touch made one. Gaps stay open, since a span that
   * has yet to be seen may give them another gain.
   */
  static List<HeaderSpan> joined(List<HeaderSpan> spans) {
    List<HeaderSpan> sorted = new ArrayList<>(spans);
    sorted.sort(
        Comparator.comparing(HeaderSpan::start).thenComparing(span -> span.kind().toString()));
    List<HeaderSpan> joined = new ArrayList<>();
    Map<List<Object>, Integer> latest = new HashMap<>();
    for (HeaderSpan span : sorted) {
      Integer index = latest.get(span.kind());
      if (index == null || joined.get(index).end.plus(SLIVER).isBefore(span.start)) {
        latest.put(span.kind(), joined.size());
        joined.add(span);
      } else {
        joined.set(index, joined.get(index).reaching(span.end));
      }
    }
    return joined;
  }

  /** Extended, if need be, to end no earlier than the time. */
  HeaderSpan reaching(Instant time) {
    return time.isAfter(end) ? new HeaderSpan(start, time, gain, instrument) : this;
  }

  private List<Object> kind() {
    return List.of(Optional.ofNullable(gain), instrument);
  }
}
