package org.reprise.jobs.platform.table;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * Writes one file under a hidden name. Only {@link #commit} puts it in place, so a task that fails
 * or runs twice leaves no half-written or doubled rows.
 */
public final class TableWriter<R extends Record> implements AutoCloseable {
  /** A row group is held in memory, and every running task may have several writers open. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final Storage storage;
  private final Location file;
  private final Location temporary;
  private final OutputStream stream;
  private final CompressionCodecFactory codecs = Codecs.create();
  private final ParquetWriter<R> writer;
  private long rows;
  private boolean writable = true;
  private boolean closed;

  /** {@code temporary} is the file itself where nobody else knows its name. */
  TableWriter(Table<R> table, Storage storage, Location file, Location temporary) {
    this.storage = storage;
    this.file = file;
    this.temporary = temporary;
    this.stream = storage.create(temporary);
    Builder<R> builder =
        new Builder<>(table, stream)
            .withConf(new PlainParquetConfiguration())
            .withCodecFactory(codecs)
            .withCompressionCodec(CompressionCodecName.ZSTD)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withDictionaryEncoding(false);
    for (ParquetColumn column : table.columns()) {
      // Names and counts repeat; measurements and times do not.
      if (column.kind() == Kind.STRING || column.kind() == Kind.INT) {
        builder.withDictionaryEncoding(column.name(), true);
      }
    }
    try {
      this.writer = builder.build();
    } catch (IOException e) {
      close();
      throw failure(e);
    }
  }

  public void write(R row) {
    beginChange();
    try {
      writer.write(row);
    } catch (IOException e) {
      throw failure(e);
    }
    rows++;
    writable = true;
  }

  /** Finishes the file, replaces any earlier one, and returns the number of rows. */
  public long commit() {
    beginChange();
    try {
      writer.close();
    } catch (IOException e) {
      throw failure(e);
    }
    if (!temporary.equals(file)) {
      storage.replace(temporary, file);
    }
    closed = true;
    return rows;
  }

  /** Discards the rows, unless they were committed. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    writable = false;
    codecs.release();
    try {
      stream.close();
    } catch (IOException e) {
      throw failure(e);
    } finally {
      storage.delete(temporary);
    }
  }

  /** A row that fails halfway leaves the columns out of step, so nothing may follow it. */
  private void beginChange() {
    if (!writable) {
      throw new IllegalStateException("the writer of " + file + " has finished or failed");
    }
    writable = false;
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException("Cannot write " + file + ": " + cause.getMessage(), cause);
  }

  private static final class Builder<R extends Record>
      extends ParquetWriter.Builder<R, Builder<R>> {
    private final Table<R> table;

    Builder(Table<R> table, OutputStream stream) {
      super(new StreamFile(stream));
      this.table = table;
    }

    @Override
    protected Builder<R> self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Abstract in the superclass.
    protected WriteSupport<R> getWriteSupport(Configuration unused) {
      return new RowEncoder<>(table);
    }

    @Override
    protected WriteSupport<R> getWriteSupport(ParquetConfiguration unused) {
      return new RowEncoder<>(table);
    }
  }
}
