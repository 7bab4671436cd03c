package org.reprise.jobs.platform.storage;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.slf4j.LoggerFactory;

/**
 * A lock for storage that has none: a file that its holder rewrites every few seconds. It lapses
 * when the holder falls silent, or at once if the holder ran on this machine and is gone. Of two
 * writers that take it in the same instant, the one whose file was replaced withdraws. A holder
 * that wakes too late is stopped by its {@link Claim}.
 */
final class Lease implements WriterLock {
  private static final Duration RENEWAL = Duration.ofSeconds(15);
  private static final Duration LAPSE = Duration.ofMinutes(2);
  private static final Duration SETTLING = Duration.ofMillis(300);

  /** Leases that this process has given up, but whose files it could not delete. */
  private static final Set<String> ABANDONED = ConcurrentHashMap.newKeySet();

  record Holder(String token, String host, long pid, Instant renewed) {
    Instant lapses() {
      return renewed.plus(LAPSE);
    }
  }

  private final Storage storage;
  private final Location folder;
  private final String token = UUID.randomUUID().toString();
  private final Claim claim;
  private final Timer timer = new Timer("reprise-lease", true);
  private boolean closed;

  private Lease(Storage storage, Location folder) {
    this.storage = storage;
    this.folder = folder;
    this.claim = new Claim(folder, token);
  }

  static Lease take(Storage storage, Location folder) {
    Lease lease = new Lease(storage, folder);
    try {
      lease.acquire();
    } catch (RuntimeException e) {
      lease.timer.cancel();
      ABANDONED.add(lease.token);
      throw e;
    }
    storage.claims().add(lease.claim);
    lease.timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            lease.renew();
          }
        },
        RENEWAL.toMillis(),
        RENEWAL.toMillis());
    return lease;
  }

  private void acquire() {
    Optional<Holder> other = holder(storage, folder).filter(Lease::isAlive);
    if (other.isEmpty()) {
      write();
      LockSupport.parkNanos(SETTLING.toNanos());
      other = holder(storage, folder).filter(holder -> !holder.token().equals(token));
    }
    if (other.isPresent()) {
      throw new UserException(
          "Another Reprise command (process %s on %s) is writing to %s. Wait for it to end. If it has died, its claim lapses at %s."
              .formatted(
                  other.get().pid(),
                  other.get().host(),
                  folder,
                  Times.format(other.get().lapses())));
    }
  }

  private static Location fileIn(Location folder) {
    return folder.child(".lease");
  }

  static Optional<Holder> holder(Storage storage, Location folder) {
    try {
      return read(storage, fileIn(folder));
    } catch (UncheckedIOException | UserException perhapsBeingRenewed) {
      LockSupport.parkNanos(SETTLING.toNanos());
      return read(storage, fileIn(folder));
    }
  }

  private static Optional<Holder> read(Storage storage, Location file) {
    return storage.exists(file)
        ? Optional.of(storage.readJson(file, Holder.class))
        : Optional.empty();
  }

  private static boolean isAlive(Holder holder) {
    return Instant.now().isBefore(holder.lapses())
        && !ABANDONED.contains(holder.token())
        && (!holder.host().equals(host()) || ProcessHandle.of(holder.pid()).isPresent());
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "an unnamed host " + UUID.randomUUID();
    }
  }

  synchronized void renew() {
    try {
      if (!closed && claim.isHeld(storage)) {
        write();
      }
    } catch (UncheckedIOException | UserException e) {
      LoggerFactory.getLogger(Lease.class).warn("Could not renew the claim on {}", folder, e);
    }
  }

  private void write() {
    storage.writeJson(
        fileIn(folder), new Holder(token, host(), ProcessHandle.current().pid(), Instant.now()));
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    storage.claims().remove(claim);
    ABANDONED.add(token);
    if (claim.isHeld(storage)) {
      storage.delete(fileIn(folder));
    }
    ABANDONED.remove(token);
  }
}
