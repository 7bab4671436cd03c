package org.reprise.jobs.waveform;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/** Walks miniSEED 2 records, and after damage searches byte by byte for the next header. */
final class MiniSeed2Cursor implements RecordCursor {
  private static final int WINDOW_BYTES = 1 << 19;

  /** Undamaged records start at multiples of this from one another. */
  private static final int ALIGNMENT = 128;

  private static final int MAX_UNSTATED_RECORD_BYTES = 1 << 16;
  private static final int TEXT_ENCODING = 0;

  private final ByteWindow window;
  private final long end;
  private final MiniSeed2Header header = new MiniSeed2Header();
  private final Map<ByteBuffer, ChannelId> channels = new HashMap<>();
  private final byte[] lastCodes = new byte[MiniSeed2Header.CODES_BYTES];
  private @Nullable ChannelId lastChannel;
  private long position;
  private int lastRecordBytes = 4096;
  private int damaged;

  MiniSeed2Cursor(ByteSource source, long from, long to) {
    this.window = new ByteWindow(source, from, to, WINDOW_BYTES);
    this.position = from;
    this.end = to;
  }

  @Override
  public @Nullable RecordHeader next() throws IOException {
    while (position < end) {
      int length = intactRecordBytes();
      if (length == 0) {
        resynchronise();
        continue;
      }
      long offset = position;
      position += length;
      lastRecordBytes = length;
      if (header.sampleCount == 0 || header.rateHz == 0 || header.encoding == TEXT_ENCODING) {
        continue; // logs, timing and calibration records
      }
      if (!isPlausible(length)) {
        damaged++;
        continue;
      }
      return new RecordHeader(
          channelAt(offset),
          header.startNanos,
          header.rateHz,
          header.sampleCount,
          offset,
          length,
          null,
          null);
    }
    return null;
  }

  @Override
  public WaveformRecord load(RecordHeader current) throws IOException {
    int at = window.require(current.offset(), current.length());
    byte[] data = Arrays.copyOfRange(window.bytes(), at + header.dataOffset, at + current.length());
    return new EncodedRecord(current, header.encoding, header.bigEndianData, data);
  }

  @Override
  public int damagedRecords() {
    return damaged;
  }

  /** Parses the header at the position; zero unless a whole record lies there. */
  private int intactRecordBytes() throws IOException {
    int at = window.require(position, MiniSeed2Header.MAX_BYTES);
    if (!MiniSeed2Header.startsAt(window.bytes(), at, window.limit())
        || !header.parse(window.bytes(), at, window.limit())) {
      return 0;
    }
    if (header.recordBytes == 0) {
      return distanceToHeader(MAX_UNSTATED_RECORD_BYTES, ALIGNMENT);
    }
    int length = header.recordBytes;
    if (length > end - position) {
      return 0;
    }
    // A record that was cut short, or overstates its length, has another header inside it.
    at = window.require(position, length + MiniSeed2Header.BYTES);
    boolean endsCleanly =
        position + length == end
            || MiniSeed2Header.startsAt(window.bytes(), at + length, window.limit());
    return distanceToHeader(length, endsCleanly ? ALIGNMENT : 1) == length ? length : 0;
  }

  /** Bytes from the position to the next header, to the end, or {@code most}: the least. */
  private int distanceToHeader(int most, int step) throws IOException {
    int reach = (int) Math.min(most, end - position);
    int at = window.require(position, reach + MiniSeed2Header.BYTES);
    for (int distance = step; distance < reach; distance += step) {
      if (MiniSeed2Header.startsAt(window.bytes(), at + distance, window.limit())) {
        return distance;
      }
    }
    return reach;
  }

  private void resynchronise() throws IOException {
    long from = position;
    int at = window.require(position, MiniSeed2Header.BYTES);
    boolean control = end - position >= 8 && MiniSeed2Header.controlType(window.bytes(), at) != 0;
    do {
      position++;
      at = window.require(position, MiniSeed2Header.BYTES);
    } while (position < end && !MiniSeed2Header.startsAt(window.bytes(), at, window.limit()));
    if (!control) {
      damaged += (int) Math.max(1, (position - from) / lastRecordBytes);
    }
  }

  private boolean isPlausible(int length) {
    int dataBytes = length - header.dataOffset;
    SampleEncoding encoding = SampleEncoding.of(header.encoding);
    int capacity = encoding == null ? dataBytes : encoding.capacity(dataBytes);
    return header.dataOffset >= MiniSeed2Header.BYTES
        && header.sampleCount <= capacity
        && RecordHeader.isPlausible(header.sampleCount, header.rateHz);
  }

  private ChannelId channelAt(long offset) throws IOException {
    int at = window.require(offset, MiniSeed2Header.BYTES) + MiniSeed2Header.CODES_OFFSET;
    int size = lastCodes.length;
    if (lastChannel == null || !Arrays.equals(window.bytes(), at, at + size, lastCodes, 0, size)) {
      System.arraycopy(window.bytes(), at, lastCodes, 0, size);
      lastChannel = channels.computeIfAbsent(ByteBuffer.wrap(lastCodes.clone()), key -> parseId());
    }
    return lastChannel;
  }

  private ChannelId parseId() {
    return new ChannelId(
        HeaderText.read(lastCodes, 10, 2),
        HeaderText.read(lastCodes, 0, 5),
        HeaderText.read(lastCodes, 5, 2),
        HeaderText.read(lastCodes, 7, 3));
  }
}
