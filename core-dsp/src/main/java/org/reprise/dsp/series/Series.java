package org.reprise.dsp.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One channel's filtered samples.
 *
 * @param valid the sorted, disjoint stretches that are real data, clear of gaps and filter
 *     start-up. Samples outside them mean nothing.
 */
public record Series(float[] samples, List<Span> valid) {
  /** Samples without gaps. */
  public static Series of(float[] samples) {
    return new Series(samples, List.of(new Span(0, samples.length)));
  }

  /** The stretch of real data that holds a whole window, if there is one. */
  public Optional<Span> stretchAround(int from, int length) {
    int low = 0;
    int high = valid.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      Span span = valid.get(middle);
      if (from < span.from()) {
        high = middle - 1;
      } else if (from >= span.to()) {
        low = middle + 1;
      } else {
        return from + length <= span.to() ? Optional.of(span) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  public float[] window(int from, int length) {
    return Arrays.copyOfRange(samples, from, from + length);
  }
}
