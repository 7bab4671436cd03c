package org.reprise.jobs.archive.fetch;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.reprise.catalog.input.InputFile;
import org.reprise.jobs.archive.waveform.ByteSource;

/**
 * A local scratch file, to which replies are added. It goes when it is closed or the process ends.
 */
final class Spool implements ByteSource, Closeable {
  private final FileChannel file;
  private long length;

  Spool() throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile("reprise", ".fetch"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Returns how many bytes there were. */
  long append(InputStream in) throws IOException {
    long count = in.transferTo(Channels.newOutputStream(file.position(length)));
    length += count;
    return count;
  }

  /** Forgets what follows. */
  void cut(long kept) {
    length = kept;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readFully(long position, byte[] target, int offset, int count) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(target, offset, count); rest.hasRemaining(); ) {
      if (file.read(rest, position + rest.position() - offset) < 0) {
        throw new EOFException("the scratch file is short");
      }
    }
  }

  /** From a byte to the present end. */
  InputFile since(long from, String name) {
    long end = length;
    return new InputFile(
        name,
        () ->
            new InputStream() {
              private long at = from;

              @Override
              public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
              }

              @Override
              public int read(byte[] target, int offset, int most) throws IOException {
                int count = (int) Math.min(most, end - at);
                readFully(at, target, offset, count);
                at += count;
                return count == 0 && most > 0 ? -1 : count;
              }
            });
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
