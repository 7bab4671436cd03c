package org.reprise.jobs.platform.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/** The rows of one file, with one row group in memory at a time. Page checksums are verified. */
public final class TableReader<R extends Record> implements Iterator<R>, AutoCloseable {
  private final Location file;
  private final ParquetFileReader reader;
  private final RowDecoder<R> decoder;
  private final MessageColumnIO columns;
  private @Nullable RecordReader<R> group;
  private long rowsLeftInGroup;
  private long rowsLeft;
  private boolean closed;

  TableReader(Table<R> table, Storage storage, Location file) {
    this.file = file;
    this.reader = open(storage, file);
    try {
      MessageType stored = reader.getFileMetaData().getSchema();
      this.decoder = new RowDecoder<>(table, stored);
      reader.setRequestedSchema(decoder.projection());
      this.columns =
          new ColumnIOFactory(reader.getFileMetaData().getCreatedBy())
              .getColumnIO(decoder.projection(), stored);
      this.rowsLeft = reader.getRecordCount();
    } catch (RuntimeException e) {
      close();
      throw damaged(file, e);
    }
  }

  @Override
  public boolean hasNext() {
    return rowsLeft > 0;
  }

  @Override
  public R next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    if (closed) {
      throw new IllegalStateException("the reader of " + file + " is closed");
    }
    try {
      while (group == null || rowsLeftInGroup == 0) {
        PageReadStore pages = reader.readNextRowGroup();
        rowsLeftInGroup = pages.getRowCount();
        group = columns.getRecordReader(pages, decoder);
      }
      rowsLeftInGroup--;
      rowsLeft--;
      return group.read();
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    group = null;
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + file, e);
    }
  }

  private static ParquetFileReader open(Storage storage, Location file) {
    String name = storage.input(file).name();
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(Codecs.create())
            .usePageChecksumVerification(true)
            .build();
    Optional<Path> local = file.local();
    try {
      InputFile input =
          local.isPresent()
              ? new LocalFile(local.get(), name)
              : HadoopInputFile.fromPath(file.hadoopPath(), storage.configuration());
      return ParquetFileReader.open(input, options);
    } catch (IOException | RuntimeException e) {
      throw damaged(file, e);
    }
  }

  private static UserException damaged(Location file, Exception cause) {
    return new UserException(
        file
            + " is damaged, unreadable or another kind of table ("
            + cause.getMessage()
            + "). Restore it, or run the command that made it again.",
        cause);
  }

  /** Parquet's messages name a file by its {@code toString}. */
  private static final class LocalFile extends LocalInputFile {
    private final String name;

    LocalFile(Path path, String name) {
      super(path);
      this.name = name;
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
