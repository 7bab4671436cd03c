package org.reprise.jobs.platform.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.Partitioner;

/** Gives each partition an equal run of a list of keys, so that neighbours share a task. */
public final class ContiguousPartitioner<K> extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final Map<K, Integer> partitionOf = new HashMap<>();
  private final int partitions;

  public ContiguousPartitioner(List<K> keys, int partitions) {
    this.partitions = partitions;
    for (int i = 0; i < keys.size(); i++) {
      partitionOf.put(keys.get(i), (int) ((long) i * partitions / keys.size()));
    }
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return Objects.requireNonNull(partitionOf.get(key), "not among the keys");
  }
}
