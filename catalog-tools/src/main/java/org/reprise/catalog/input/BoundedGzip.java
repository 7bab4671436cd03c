package org.reprise.catalog.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Inflates text, and stops where that grows as no table or bulletin does. */
final class BoundedGzip extends GZIPInputStream {
  private static final long ALWAYS_ALLOWED_BYTES = 32L << 20;
  private static final long MAX_RATIO = 200;

  private final String name;
  private long packed;
  private long unpacked;

  BoundedGzip(InputStream bytes, String name) throws IOException {
    super(bytes, 1 << 13);
    this.name = name;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    packed += len;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    unpacked += Math.max(0, count);
    if (unpacked > Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * packed)) {
      throw new UserException(
          name
              + " expands to over "
              + MAX_RATIO
              + " times its size, which is the limit. If it is the right file, decompress it.");
    }
    return count;
  }
}
