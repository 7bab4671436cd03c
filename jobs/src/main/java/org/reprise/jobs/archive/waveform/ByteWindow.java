package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import java.util.Arrays;

/** A buffer that slides forward over a byte range and fetches each byte once. */
final class ByteWindow {
  private final ByteSource source;
  private final long end;
  private byte[] bytes;
  private long start;
  private int filled;

  ByteWindow(ByteSource source, long from, long to, int capacity) {
    this.source = source;
    this.start = from;
    this.end = to;
    this.bytes = new byte[(int) Math.max(0, Math.min(capacity, to - from))];
  }

  /**
   * Makes {@code count} bytes available, or as many as the range has left, and may discard all
   * before them.
   *
   * @return the index of {@code position} in {@link #bytes}
   */
  int require(long position, int count) throws IOException {
    int wanted = (int) Math.min(count, end - position);
    if (position + wanted > start + filled) {
      int kept = (int) Math.max(0, start + filled - position);
      System.arraycopy(bytes, filled - kept, bytes, 0, kept);
      // With room to spare, a search in small steps does not move the buffer at each one.
      int roomy = (int) Math.min(2L * wanted, end - position);
      if (roomy > bytes.length) {
        bytes = Arrays.copyOf(bytes, roomy);
      }
      start = position;
      filled = (int) Math.min(bytes.length, end - position);
      source.readFully(position + kept, bytes, kept, filled - kept);
    }
    return (int) (position - start);
  }

  /** Valid until the next {@link #require}. */
  byte[] bytes() {
    return bytes;
  }

  /** The index after the last available byte. */
  int limit() {
    return filled;
  }
}
