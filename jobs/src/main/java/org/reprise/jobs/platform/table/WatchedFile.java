package org.reprise.jobs.platform.table;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * Remembers a failure of the storage under a file, which Parquet would report just as it does
 * damage.
 */
final class WatchedFile implements InputFile {
  private interface Call<T> {
    T make() throws IOException;
  }

  private final Storage storage;
  private final Location location;
  private final long length;
  private @Nullable IOException outage;

  WatchedFile(Storage storage, Location location) {
    this.storage = storage;
    this.location = location;
    this.length = storage.file(location).bytes();
  }

  Optional<IOException> outage() {
    return Optional.ofNullable(outage);
  }

  @Override
  public long getLength() {
    return length;
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    Optional<Path> local = location.local();
    SeekableInputStream source =
        watch(
            () ->
                local.isPresent()
                    ? new LocalInputFile(local.get()).newStream()
                    : HadoopStreams.wrap(
                        location
                            .hadoopPath()
                            .getFileSystem(storage.configuration())
                            .open(location.hadoopPath())));
    InputStream watched =
        new FilterInputStream(source) {
          @Override
          public int read() throws IOException {
            return watch(super::read);
          }

          @Override
          public int read(byte[] bytes, int from, int count) throws IOException {
            // Parquet's local stream would make a system call for each byte of a plain read.
            int wanted = (int) Math.min(count, length - watch(source::getPos));
            if (wanted <= 0) {
              return count == 0 ? 0 : -1;
            }
            return watch(
                () -> {
                  source.readFully(bytes, from, wanted);
                  return wanted;
                });
          }
        };
    return new DelegatingSeekableInputStream(watched) {
      @Override
      public long getPos() throws IOException {
        return watch(source::getPos);
      }

      @Override
      public void seek(long position) throws IOException {
        if (position < 0 || position > length) {
          throw new EOFException("it points outside itself");
        }
        watch(
            () -> {
              source.seek(position);
              return position;
            });
      }
    };
  }

  private <T> T watch(Call<T> call) throws IOException {
    try {
      return call.make();
    } catch (ChecksumException damage) {
      throw damage;
    } catch (IOException e) {
      outage = e;
      throw e;
    }
  }

  /** Parquet's messages name a file by this. */
  @Override
  public String toString() {
    return location.toString();
  }
}
