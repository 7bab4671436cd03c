package org.reprise.jobs.search.detect;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.Peak;

/** A trigger, not yet measured. {@code arrivalNanos} is when its phase arrives. */
record Hit(TemplateOnData overlay, Peak peak, long arrivalNanos) {
  private static final Comparator<Hit> STRENGTH =
      Comparator.comparingDouble((Hit hit) -> Math.abs(hit.peak.cc()))
          .thenComparing(hit -> hit.overlay.template().band())
          .thenComparingLong(hit -> -hit.arrivalNanos);

  static Hit of(TemplateOnData overlay, Peak peak) {
    return new Hit(
        overlay,
        peak,
        Times.nanos(overlay.template().phaseTime())
            + overlay.delayNanos(peak.lag(), peak.fraction()));
  }

  /** By the whole sample, on which neighbouring spans cannot disagree. */
  boolean isIn(TimeSpan span) {
    Span own = overlay.lagsIn(span);
    return peak.lag() >= own.from() && peak.lag() < own.to();
  }

  /**
   * Of one master's hits on one phase, those with no stronger one within the separation. The rule
   * looks only that far, so it gives the same result however time is split.
   */
  static List<Hit> winners(List<Hit> hits, long separationNanos) {
    List<Hit> sorted = hits.stream().sorted(Comparator.comparingLong(Hit::arrivalNanos)).toList();
    return IntStream.range(0, sorted.size())
        .filter(
            i ->
                !isBeaten(sorted, i, -1, separationNanos)
                    && !isBeaten(sorted, i, 1, separationNanos))
        .mapToObj(sorted::get)
        .toList();
  }

  private static boolean isBeaten(List<Hit> sorted, int at, int step, long separationNanos) {
    Hit hit = sorted.get(at);
    for (int i = at + step;
        i >= 0
            && i < sorted.size()
            && Math.abs(sorted.get(i).arrivalNanos - hit.arrivalNanos) <= separationNanos;
        i += step) {
      if (STRENGTH.compare(sorted.get(i), hit) > 0) {
        return true;
      }
    }
    return false;
  }
}
