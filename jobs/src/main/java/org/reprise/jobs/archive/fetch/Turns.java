package org.reprise.jobs.archive.fetch;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.console.Progress;

/**
 * Works through requests on a few connections. One that fails does not stop the rest, but many in a
 * row do.
 */
final class Turns {
  private static final int CONNECTIONS = 3;
  private static final int MOST_FAILURES_IN_A_ROW = 6;

  /** One item's work. */
  interface Work<T> {
    void on(T item) throws IOException;
  }

  private final List<String> failures = new ArrayList<>();
  private int inARow;
  private @Nullable RuntimeException fatal;

  /** What could not be fetched so far, each with its cause. */
  synchronized List<String> failures() {
    return List.copyOf(failures);
  }

  synchronized void failed(Object item, IOException cause) {
    failures.add(item + ": " + cause.getMessage());
    inARow++;
  }

  <T> void take(Iterator<T> items, Progress progress, Work<T> work) {
    Runnable worker =
        () -> {
          for (T item = next(items); item != null; item = next(items)) {
            try {
              work.on(item);
              succeeded();
            } catch (IOException e) {
              failed(item, e);
            } catch (RuntimeException e) {
              stop(e);
            }
            progress.add(1);
          }
        };
    Stream.generate(
            () -> CompletableFuture.runAsync(worker, task -> new Thread(task, "fetch").start()))
        .limit(CONNECTIONS)
        .toList()
        .forEach(CompletableFuture::join);
    synchronized (this) {
      if (fatal != null) {
        throw fatal;
      }
    }
  }

  private synchronized <T> @Nullable T next(Iterator<T> items) {
    return fatal == null && inARow < MOST_FAILURES_IN_A_ROW && items.hasNext()
        ? items.next()
        : null;
  }

  private synchronized void succeeded() {
    inARow = inARow < MOST_FAILURES_IN_A_ROW ? 0 : inARow;
  }

  private synchronized void stop(RuntimeException cause) {
    fatal = Objects.requireNonNullElse(fatal, cause);
  }
}
