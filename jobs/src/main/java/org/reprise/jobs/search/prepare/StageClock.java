package org.reprise.jobs.search.prepare;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Where one thread's processor time goes. */
public final class StageClock {
  /** The stages of a scan. */
  public enum Stage {
    READ,
    FILTER,
    CORRELATE,
    TRIGGER,
    MEASURE,
    WRITE
  }

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final long[] nanos = new long[Stage.values().length];
  private long last = THREADS.getCurrentThreadCpuTime();

  /** Gives a stage the time since the previous call. */
  @SuppressWarnings("EnumOrdinal")
  public void charge(Stage stage) {
    long now = THREADS.getCurrentThreadCpuTime();
    nanos[stage.ordinal()] += now - last;
    last = now;
  }

  public Map<String, Double> seconds() {
    Map<String, Double> seconds = new TreeMap<>();
    for (int i = 0; i < nanos.length; i++) {
      seconds.put(Stage.values()[i].name().toLowerCase(Locale.ROOT), nanos[i] / 1e9);
    }
    return seconds;
  }
}
