package org.reprise.jobs.platform.spark;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.scheduler.TaskInfo;
import scala.Tuple4;

/**
 * Follows an accumulator. Its own value moves only when a task ends, so this adds what running
 * tasks report in their heartbeats. Spark calls a listener from one thread.
 */
final class ProgressListener extends SparkListener {
  // These return a Seq, which is another class in Scala 2.12 than in 2.13, so that a direct call
  // would link with only one of them.
  private static final Method UPDATES =
      getter(SparkListenerExecutorMetricsUpdate.class, "accumUpdates");
  private static final Method ACCUMULABLES = getter(TaskInfo.class, "accumulables");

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
    for (Object update : items(call(UPDATES, event))) {
      Tuple4<?, ?, ?, ?> task = (Tuple4<?, ?, ?, ?>) update;
      // A heartbeat can arrive after its task has ended.
      unitsByRunningTask.replace((Long) task._1(), units(task._4()));
    }
    show();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    unitsByRunningTask.remove(event.taskInfo().taskId());
    if (event.taskInfo().successful()) {
      finishedUnits += units(call(ACCUMULABLES, event.taskInfo()));
    }
    show();
  }

  private void show() {
    display.accept(
        finishedUnits + unitsByRunningTask.values().stream().mapToLong(Long::longValue).sum());
  }

  private long units(Object accumulators) {
    for (Object item : items(accumulators)) {
      if (item instanceof AccumulableInfo info
          && info.id() == accumulatorId
          && info.update().isDefined()
          && info.update().get() instanceof Long units) {
        return units;
      }
    }
    return 0;
  }

  private static List<Object> items(Object sequence) {
    List<Object> items = new ArrayList<>();
    for (var rest = ((scala.collection.Iterable<?>) sequence).iterator(); rest.hasNext(); ) {
      items.add(rest.next());
    }
    return items;
  }

  private static Method getter(Class<?> type, String name) {
    try {
      return type.getMethod(name);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object call(Method getter, Object owner) {
    try {
      return getter.invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
