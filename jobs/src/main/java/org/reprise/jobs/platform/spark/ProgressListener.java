package org.reprise.jobs.platform.spark;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Follows an accumulator. Its own value moves only when a task ends, so this adds what running
 * tasks report in their heartbeats. Spark calls a listener from one thread.
 */
final class ProgressListener extends SparkListener {
  private final long accumulatorId;
  private final LongConsumer display;
  private final Map<Long, Long> unitsByRunningTask = new HashMap<>();
  private long finishedUnits;

  ProgressListener(long accumulatorId, LongConsumer display) {
    this.accumulatorId = accumulatorId;
    this.display = display;
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart event) {
    unitsByRunningTask.put(event.taskInfo().taskId(), 0L);
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate event) {
    for (var task : CollectionConverters.asJava(event.accumUpdates())) {
      // A heartbeat can arrive after its task has ended.
      unitsByRunningTask.replace((Long) task._1(), units(task._4()));
    }
    show();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    unitsByRunningTask.remove(event.taskInfo().taskId());
    if (event.taskInfo().successful()) {
      finishedUnits += units(event.taskInfo().accumulables());
    }
    show();
  }

  private void show() {
    display.accept(
        finishedUnits + unitsByRunningTask.values().stream().mapToLong(Long::longValue).sum());
  }

  private long units(Seq<AccumulableInfo> accumulators) {
    for (AccumulableInfo info : CollectionConverters.asJava(accumulators)) {
      if (info.id() == accumulatorId
          && info.update().isDefined()
          && info.update().get() instanceof Long units) {
        return units;
      }
    }
    return 0;
  }
}
