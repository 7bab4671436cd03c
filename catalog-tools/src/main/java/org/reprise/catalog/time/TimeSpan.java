package org.reprise.catalog.time;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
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

  /** Open at an end that is null. */
  public static TimeSpan between(@Nullable Instant from, @Nullable Instant to) {
    return new TimeSpan(
        from == null ? ALWAYS.fromNanos : Times.nanos(from),
        to == null ? ALWAYS.toNanos : Times.nanos(to));
  }

  /** The time that some spans cover, as sorted spans that do not touch. */
  public static List<TimeSpan> merged(Collection<TimeSpan> spans) {
    List<TimeSpan> merged = new ArrayList<>();
    for (TimeSpan span :
        spans.stream()
            .filter(s -> !s.isEmpty())
            .sorted(Comparator.comparingLong(TimeSpan::fromNanos))
            .toList()) {
      int last = merged.size() - 1;
      if (last >= 0 && span.fromNanos <= merged.get(last).toNanos) {
        merged.set(last, merged.get(last).union(span));
      } else {
        merged.add(span);
      }
    }
    return merged;
  }

  /** The seconds that some spans cover, counting overlaps once. */
  public static double coveredSeconds(Collection<TimeSpan> spans) {
    return merged(spans).stream().mapToDouble(TimeSpan::seconds).sum();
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

  /** Parted at a whole microsecond. */
  public List<TimeSpan> halves() {
    long middle = (fromNanos / 2000 + toNanos / 2000) * 1000;
    return List.of(new TimeSpan(fromNanos, middle), new TimeSpan(middle, toNanos));
  }

  /** What some other spans leave of this one, in order. */
  public List<TimeSpan> without(Collection<TimeSpan> others) {
    List<TimeSpan> left = new ArrayList<>();
    long from = fromNanos;
    for (TimeSpan other : merged(others)) {
      left.add(new TimeSpan(from, Math.min(toNanos, other.fromNanos)));
      from = Math.max(from, other.toNanos);
    }
    left.add(new TimeSpan(from, toNanos));
    return merged(left);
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
