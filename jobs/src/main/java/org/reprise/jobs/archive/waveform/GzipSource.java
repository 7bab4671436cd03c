package org.reprise.jobs.archive.waveform;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The content of a gzip file, as far as it can be inflated. One pass measures and checks it. A
 * reader that moves forward then costs one more, even if the file is closed and opened in between.
 */
public final class GzipSource implements ByteSource {
  private static final int CHUNK_BYTES = 1 << 16;

  /** Enough for the overlap between the time buckets of a multiplexed file. */
  private static final int RECENT_CHUNKS = 32;

  /** For a reader that has had to start again, as when channels lie one after another. */
  private static final int RECENT_CHUNKS_AFTER_REWIND = 1024;

  // A dead channel compresses a thousandfold, so the ratio binds only beyond a size.
  private static final long ALWAYS_ALLOWED_BYTES = 1L << 28;
  private static final long MAX_RATIO = 200;
  private static final long MAX_BYTES = 1L << 36;

  /** The first chunk and the last two: SAC's header and footer are read for every block. */
  private final Map<Long, byte[]> ends = new HashMap<>();

  private final NavigableMap<Long, byte[]> recent = new TreeMap<>();
  private int recentLimit = RECENT_CHUNKS;
  private ByteSource compressed;
  private @Nullable InputStream inflating;
  private long nextChunk;
  private long length;
  private boolean truncated;
  private boolean corrupt;

  private GzipSource(ByteSource compressed) {
    this.compressed = compressed;
  }

  public static boolean recognises(ByteSource source) throws IOException {
    byte[] magic = new byte[3];
    if (source.length() >= magic.length) {
      source.readFully(0, magic, 0, magic.length);
    }
    return magic[0] == 0x1f && magic[1] == (byte) 0x8b && magic[2] == 8;
  }

  /**
   * Inflates the file once to learn its length.
   *
   * @throws FileFault if it expands beyond the limit
   */
  public static GzipSource measure(ByteSource compressed) throws IOException {
    long limit =
        Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * compressed.length()));
    GzipSource gzip = new GzipSource(compressed);
    int size;
    do {
      size = gzip.inflateChunk().length;
      gzip.length += size;
      if (gzip.length > limit) {
        throw new FileFault(
            "the gzip file expands beyond the limit of "
                + (limit >> 20)
                + " MiB for its size; if it holds waveforms, decompress it");
      }
      if (gzip.nextChunk == 1) {
        gzip.ends.putAll(gzip.recent);
      }
    } while (size == CHUNK_BYTES);
    gzip.ends.putAll(gzip.recent.tailMap(gzip.nextChunk - 2));
    gzip.inflating = null;
    return gzip;
  }

  /** Carries on with a newly opened copy of the same file. */
  public void resume(ByteSource reopened) {
    compressed = reopened;
  }

  /** Whether the file ends early. What it gives is sound. */
  public boolean isTruncated() {
    return truncated;
  }

  /**
   * Whether the file fails gzip's checks. What it gives may be wrong from some unknown point on.
   */
  public boolean isCorrupt() {
    return corrupt;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readFully(long position, byte[] target, int offset, int count) throws IOException {
    int done = 0;
    while (done < count) {
      byte[] chunk = chunk((position + done) / CHUNK_BYTES);
      int from = (int) ((position + done) % CHUNK_BYTES);
      int size = Math.min(count - done, chunk.length - from);
      if (size <= 0) {
        throw new FileFault("the file changed while it was being read");
      }
      System.arraycopy(chunk, from, target, offset + done, size);
      done += size;
    }
  }

  private byte[] chunk(long index) throws IOException {
    byte[] chunk = ends.getOrDefault(index, recent.get(index));
    if (chunk != null) {
      return chunk;
    }
    if (inflating != null && index < nextChunk) {
      recentLimit = RECENT_CHUNKS_AFTER_REWIND;
      inflating = null;
    }
    do {
      chunk = inflateChunk();
    } while (nextChunk <= index);
    return chunk;
  }

  /** Short at the end of the content. Starts from the beginning if no pass is under way. */
  private byte[] inflateChunk() throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    int filled = 0;
    try {
      if (inflating == null) {
        nextChunk = 0;
        recent.clear();
        inflating = InputStream.nullInputStream(); // stays if the gzip header is bad
        inflating = new GZIPInputStream(new CompressedBytes(), CHUNK_BYTES);
      }
      while (filled < CHUNK_BYTES) {
        int size = inflating.read(chunk, filled, CHUNK_BYTES - filled);
        if (size < 0) {
          break;
        }
        filled += size;
      }
    } catch (EOFException e) {
      truncated = true;
    } catch (ZipException e) {
      corrupt = true;
    } catch (UncheckedIOException e) {
      inflating = null;
      throw e.getCause();
    }
    chunk = filled == CHUNK_BYTES ? chunk : Arrays.copyOf(chunk, filled);
    recent.put(nextChunk++, chunk);
    if (recent.size() > recentLimit) {
      recent.pollFirstEntry();
    }
    return chunk;
  }

  /** Failures of the storage are unchecked here, so that none is taken for the end of the file. */
  private final class CompressedBytes extends InputStream {
    private long position;

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int count) {
      int size = Math.min(count, available());
      if (size == 0) {
        return count == 0 ? 0 : -1;
      }
      try {
        compressed.readFully(position, target, offset, size);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      position += size;
      return size;
    }

    /** GZIPInputStream asks this to learn whether another member follows. */
    @Override
    public int available() {
      return (int) Math.min(Integer.MAX_VALUE, compressed.length() - position);
    }
  }
}
