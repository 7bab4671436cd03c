package org.reprise.jobs.demo.synthetic;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** A half-open span of time. */
record RecordedPeriod(Instant from, Instant to) {
  /** The parts before and after another span: none, one or two. */
  List<RecordedPeriod> without(RecordedPeriod hole) {
    return Stream.of(within(from, hole.from), within(hole.to, to))
        .filter(part -> part.from.isBefore(part.to))
        .toList();
  }

  RecordedPeriod within(Instant earliest, Instant latest) {
    return new RecordedPeriod(
        from.isAfter(earliest) ? from : earliest, to.isBefore(latest) ? to : latest);
  }
}
