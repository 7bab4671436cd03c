package org.reprise.jobs.platform.spark;

import org.apache.spark.Partitioner;

/** Gives each partition an equal run of the numbers from 0, so that neighbours share a task. */
public final class ContiguousPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int keys;
  private final int partitions;

  public ContiguousPartitioner(int keys, int partitions) {
    this.keys = keys;
    this.partitions = partitions;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return (int) ((long) (Integer) key * partitions / keys);
  }
}
