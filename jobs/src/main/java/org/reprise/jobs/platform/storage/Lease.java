package org.reprise.jobs.platform.storage;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.slf4j.LoggerFactory;

/**
 * A lock for storage that has none: a file that its holder rewrites every few seconds. It lapses
 * when the holder falls silent, or at once if the holder ran on this machine and is gone. Of two
 * writers that take it in the same instant, the one whose file was replaced withdraws.
 */
final class Lease implements WriterLock {
  private static final Duration RENEWAL = Duration.ofSeconds(15);
  private static final Duration LAPSE = Duration.ofMinutes(2);
  private static final Duration SETTLING = Duration.ofMillis(300);

  record Holder(String token, String host, long pid, Instant renewed) {}

  private final Storage storage;
  private final Location file;
  private final String token = UUID.randomUUID().toString();
  private final Timer timer = new Timer("reprise-lease", true);
  private boolean closed;

  private Lease(Storage storage, Location file) {
    this.storage = storage;
    this.file = file;
  }

  static Lease take(Storage storage, Location folder, Location file) {
    Lease lease = new Lease(storage, file);
    Optional<Holder> other = lease.holder().filter(Lease::isAlive);
    if (other.isEmpty()) {
      lease.renew();
      LockSupport.parkNanos(SETTLING.toNanos());
      other = lease.holder().filter(holder -> !holder.token().equals(lease.token));
    }
    if (other.isPresent()) {
      lease.timer.cancel();
      throw new UserException(
          "Another Reprise command (process %s on %s) is writing to %s. Wait for it to end. If it has died, its claim lapses at %s."
              .formatted(
                  other.get().pid(),
                  other.get().host(),
                  folder,
                  Times.format(other.get().renewed().plus(LAPSE))));
    }
    lease.timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            try {
              lease.renew();
            } catch (UncheckedIOException e) {
              LoggerFactory.getLogger(Lease.class).warn("Could not renew {}", file, e);
            }
          }
        },
        RENEWAL.toMillis(),
        RENEWAL.toMillis());
    return lease;
  }

  private Optional<Holder> holder() {
    return storage.exists(file)
        ? Optional.of(storage.readJson(file, Holder.class))
        : Optional.empty();
  }

  private static boolean isAlive(Holder holder) {
    return Instant.now().isBefore(holder.renewed().plus(LAPSE))
        && (!holder.host().equals(host()) || ProcessHandle.of(holder.pid()).isPresent());
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "an unnamed host " + UUID.randomUUID();
    }
  }

  private synchronized void renew() {
    if (!closed) {
      storage.writeJson(
          file, new Holder(token, host(), ProcessHandle.current().pid(), Instant.now()));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    storage.delete(file);
  }
}
