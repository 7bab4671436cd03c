package org.reprise.dsp.series;

/** The sample indices from {@code from} up to but not including {@code to}. */
public record Span(int from, int to) {
  public int length() {
    return to - from;
  }

  /** How many indices this shares with another span. */
  public int overlap(Span other) {
    return Math.max(0, Math.min(to, other.to) - Math.max(from, other.from));
  }

  /** The part inside another span; empty if there is none. */
  public Span within(Span other) {
    int start = Math.max(from, other.from);
    return new Span(start, start + overlap(other));
  }
}
