package org.reprise.jobs.platform.table;

import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * Writes rows straight to a name that nobody else knows yet, which spares an object store the copy
 * behind a rename. Without a row there is no file.
 */
public final class NewFile<R extends Record> implements AutoCloseable {
  private final Table<R> table;
  private final Storage storage;
  private final Location file;
  private @Nullable TableWriter<R> writer;

  public NewFile(Class<R> type, Storage storage, Location file) {
    this.table = Table.of(type);
    this.storage = storage;
    this.file = file;
  }

  public void write(R row) {
    if (writer == null) {
      writer = new TableWriter<>(table, storage, file, file);
    }
    writer.write(row);
  }

  /** Finishes the file, and returns the number of rows. */
  public long finish() {
    return writer == null ? 0 : writer.commit();
  }

  /** Deletes the file, unless it was finished. */
  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
  }
}
