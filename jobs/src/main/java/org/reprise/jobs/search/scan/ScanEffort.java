package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.reprise.jobs.archive.index.FileProblem;

/** What some tasks ran, met and spent. */
record ScanEffort(Set<String> kernels, Set<FileProblem> problems, Map<String, Double> cpuSeconds)
    implements Serializable {
  static final ScanEffort NONE = new ScanEffort(Set.of(), Set.of(), Map.of());

  static ScanEffort of(Receipt receipt) {
    return new ScanEffort(
        Set.of(receipt.kernel()), Set.copyOf(receipt.problems()), receipt.cpuSeconds());
  }

  ScanEffort plus(ScanEffort other) {
    ScanEffort sum =
        new ScanEffort(new TreeSet<>(kernels), new TreeSet<>(problems), new TreeMap<>(cpuSeconds));
    sum.kernels.addAll(other.kernels);
    sum.problems.addAll(other.problems);
    other.cpuSeconds.forEach((stage, seconds) -> sum.cpuSeconds.merge(stage, seconds, Double::sum));
    return sum;
  }
}
