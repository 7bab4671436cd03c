package org.reprise.jobs.platform.console;

import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * How far a step has come: a bar on a terminal, else a line now and then. Quick steps are silent.
 */
public final class Progress implements AutoCloseable {
  private static final double QUIET_SECONDS = 2;
  private static final double REDRAW_SECONDS = 0.1;
  private static final double FIRST_LINE_SECONDS = 10;
  private static final double MAX_LINE_GAP_SECONDS = 300;

  /** The whole bar fits 80 columns; one that wrapped could not be redrawn. */
  private static final int BAR_WIDTH = 20;

  private static final int LABEL_WIDTH = 32;

  private final Console console;
  private final String label;
  private final long total;
  private final LongSupplier clockNanos;
  private final long startNanos;
  private double nextSeconds;
  private long done;
  private boolean shown;
  private boolean closed;

  Progress(Console console, String label, long total, LongSupplier clockNanos) {
    this.console = console;
    this.label = label;
    this.total = total;
    this.clockNanos = clockNanos;
    this.startNanos = clockNanos.getAsLong();
    this.nextSeconds = console.interactive() ? QUIET_SECONDS : FIRST_LINE_SECONDS;
  }

  /** Counts more units as done. */
  public synchronized void add(long units) {
    update(done + units);
  }

  /** Sets the units done so far. The display never goes back. */
  public synchronized void update(long unitsDone) {
    done = Math.max(done, unitsDone);
    double seconds = elapsedSeconds();
    if (closed || seconds < nextSeconds) {
      return;
    }
    shown = true;
    double fraction = total <= 0 ? 0 : Math.min(1, (double) done / total);
    String state = (int) (100 * fraction) + "%";
    if (fraction > 0 && fraction < 1) {
      state += ", " + duration(seconds * (1 - fraction) / fraction) + " left";
    }
    if (console.interactive()) {
      int filled = (int) (BAR_WIDTH * fraction);
      console.showBar(
          label.substring(0, Math.min(label.length(), LABEL_WIDTH))
              + " ["
              + "#".repeat(filled)
              + "-".repeat(BAR_WIDTH - filled)
              + "] "
              + state);
      nextSeconds = seconds + REDRAW_SECONDS;
    } else {
      console.note("%s: %s", label, state);
      nextSeconds = seconds + Math.min(seconds, MAX_LINE_GAP_SECONDS);
    }
  }

  /** Counts every unit as done, and closes. */
  public synchronized void finish() {
    done = total;
    close();
  }

  /** Removes the bar, and says how long the step took if it was shown and is complete. */
  @Override
  public synchronized void close() {
    if (shown && !closed) {
      console.hideBar();
      if (done >= total) {
        console.note("%s: done in %s", label, duration(elapsedSeconds()));
      }
    }
    closed = true;
  }

  private double elapsedSeconds() {
    return (clockNanos.getAsLong() - startNanos) / 1e9;
  }

  private static String duration(double seconds) {
    long whole = (long) Math.ceil(seconds);
    if (whole < 60) {
      return whole + " s";
    }
    return whole < 3600
        ? String.format(Locale.ROOT, "%d min %02d s", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%d h %02d min", whole / 3600, whole / 60 % 60);
  }
}
