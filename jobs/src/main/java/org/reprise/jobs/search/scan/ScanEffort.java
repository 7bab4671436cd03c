package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.reprise.jobs.archive.index.FileProblem;

/**
 * What some tasks ran, met and spent.
 *
 * @param sparedTraces by unit, the most that subspaces spared a task
 */
record ScanEffort(
    Set<String> kernels,
    Set<FileProblem> problems,
    Map<String, Double> cpuSeconds,
    Map<String, Long> sparedTraces)
    implements Serializable {
  static final ScanEffort NONE = new ScanEffort(Set.of(), Set.of(), Map.of(), Map.of());

  static ScanEffort of(ScanTask task, Receipt receipt) {
    return new ScanEffort(
        Set.of(receipt.kernel()),
        Set.copyOf(receipt.problems()),
        receipt.cpuSeconds(),
        Map.of(task.day().station(), receipt.sparedTraces()));
  }

  ScanEffort plus(ScanEffort other) {
    ScanEffort sum =
        new ScanEffort(
            new TreeSet<>(kernels),
            new TreeSet<>(problems),
            new TreeMap<>(cpuSeconds),
            new TreeMap<>(sparedTraces));
    sum.kernels.addAll(other.kernels);
    sum.problems.addAll(other.problems);
    other.cpuSeconds.forEach((stage, seconds) -> sum.cpuSeconds.merge(stage, seconds, Double::sum));
    other.sparedTraces.forEach((unit, count) -> sum.sparedTraces.merge(unit, count, Math::max));
    return sum;
  }
}
