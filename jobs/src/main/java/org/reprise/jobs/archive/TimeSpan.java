package org.reprise.jobs.archive;

import java.io.Serializable;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.stream.LongStream;
import org.reprise.catalog.input.Times;

/** From one time up to but not including another, in nanoseconds since 1970. */
public record TimeSpan(long fromNanos, long toNanos) implements Serializable {
  public static final long DAY_NANOS = 86_400_000_000_000L;

  /** The years 1700 to 2240, which leaves room for padding in a long. */
  public static final TimeSpan ALWAYS =
      of(Instant.parse("1700-01-01T00:00:00Z"), Instant.parse("2240-01-01T00:00:00Z"));

  public static TimeSpan of(Instant from, Instant to) {
    return new TimeSpan(Times.nanos(from), Times.nanos(to));
  }

  /** The {@code index}th of the spans of one length that tile all time. */
  public static TimeSpan tile(long index, long lengthNanos) {
    return new TimeSpan(index * lengthNanos, (index + 1) * lengthNanos);
  }

  public static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }

  /** The seconds that some spans cover, counting overlaps once. */
  public static double coveredSeconds(Collection<TimeSpan> spans) {
    long covered = 0;
    long reached = Long.MIN_VALUE;
    for (TimeSpan span :
        spans.stream().sorted(Comparator.comparingLong(TimeSpan::fromNanos)).toList()) {
      long from = Math.max(reached, span.fromNanos);
      if (span.toNanos > from) {
        covered += span.toNanos - from;
        reached = span.toNanos;
      }
    }
    return covered / 1e9;
  }

  public boolean isEmpty() {
    return toNanos <= fromNanos;
  }

  public boolean contains(long nanos) {
    return nanos >= fromNanos && nanos < toNanos;
  }

  public double seconds() {
    return isEmpty() ? 0 : (toNanos - fromNanos) / 1e9;
  }

  public TimeSpan within(TimeSpan other) {
    return new TimeSpan(Math.max(fromNanos, other.fromNanos), Math.min(toNanos, other.toNanos));
  }

  public TimeSpan union(TimeSpan other) {
    return new TimeSpan(Math.min(fromNanos, other.fromNanos), Math.max(toNanos, other.toNanos));
  }

  public TimeSpan padded(double beforeSeconds, double afterSeconds) {
    return new TimeSpan(fromNanos - nanos(beforeSeconds), toNanos + nanos(afterSeconds));
  }

  /** The indices of the tiles that this span touches. */
  public LongStream tiles(long lengthNanos) {
    return isEmpty()
        ? LongStream.empty()
        : LongStream.rangeClosed(
            Math.floorDiv(fromNanos, lengthNanos), Math.floorDiv(toNanos - 1, lengthNanos));
  }
}
