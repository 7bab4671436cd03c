package org.reprise.jobs.platform.storage;

/**
 * Keeps a second writer out of a folder. On a local disk it is the operating system's lock, which
 * ends with the process however that dies. Elsewhere it is a {@link Lease}.
 */
public interface WriterLock extends AutoCloseable {
  @Override
  void close();

  static WriterLock take(Storage storage, Location folder) {
    return folder
        .local()
        .<WriterLock>map(path -> LocalLock.take(folder, path.resolve(".lock")))
        .orElseGet(() -> Lease.take(storage, folder));
  }
}
