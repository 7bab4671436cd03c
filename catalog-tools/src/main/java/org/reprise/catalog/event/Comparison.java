package org.reprise.catalog.event;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.reprise.catalog.input.Times;

/** Pairs detections with a reference's events one to one, the nearest in time first. */
public final class Comparison {
  private record Pair(long apartMicros, String detectionId, int listed) {}

  /** The ids of the detections that are listed events, and the indices of those events. */
  public record Result(Set<String> detections, BitSet found) {}

  private final Reference reference;
  private final List<Pair> pairs = new ArrayList<>();

  public Comparison(Reference reference) {
    this.reference = reference;
  }

  public void add(CatalogEvent detection) {
    long micros = Times.micros(detection.time());
    reference
        .matching(micros, detection.epicentre())
        .forEach(
            listed ->
                pairs.add(
                    new Pair(
                        Math.abs(reference.micros()[listed] - micros), detection.id(), listed)));
  }

  public Result result() {
    Result result = new Result(new HashSet<>(), new BitSet());
    pairs.sort(
        Comparator.comparingLong(Pair::apartMicros)
            .thenComparing(Pair::detectionId)
            .thenComparingInt(Pair::listed));
    for (Pair pair : pairs) {
      if (!result.found.get(pair.listed) && result.detections.add(pair.detectionId)) {
        result.found.set(pair.listed);
      }
    }
    return result;
  }
}
