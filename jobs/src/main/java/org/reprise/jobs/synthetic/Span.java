package org.reprise.jobs.synthetic;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** A half-open span of time. */
record Span(Instant from, Instant to) {
  /** The parts before and after another span: none, one or two. */
  List<Span> without(Span hole) {
    return Stream.of(within(from, hole.from), within(hole.to, to))
        .filter(part -> part.from.isBefore(part.to))
        .toList();
  }

  Span within(Instant earliest, Instant latest) {
    return new Span(from.isAfter(earliest) ? from : earliest, to.isBefore(latest) ? to : latest);
  }
}
