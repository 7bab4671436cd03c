package org.reprise.jobs.platform.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.reprise.catalog.input.UserException;

/** The operating system's lock on a file. */
record LocalLock(Path file, FileChannel channel) implements WriterLock {
  /** Closing any channel on a file frees the whole process's lock, so it is never opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  static LocalLock take(Location folder, Path path) {
    try {
      Path file = Objects.requireNonNull(path.getParent()).toRealPath().resolve(path.getFileName());
      if (HELD.add(file)) {
        try {
          FileChannel channel =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
          if (channel.tryLock() != null) {
            return new LocalLock(file, channel);
          }
          channel.close();
          HELD.remove(file);
        } catch (IOException e) {
          HELD.remove(file);
          throw e;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot lock " + folder + ": " + e.getMessage(), e);
    }
    throw new UserException(
        "Another Reprise command is writing to "
            + folder
            + ". Wait for it to end, or give --out another folder.");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(file);
    }
  }
}
