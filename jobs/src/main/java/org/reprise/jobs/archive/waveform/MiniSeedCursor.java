package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/** Walks miniSEED records, and after damage searches byte by byte for the next header. */
final class MiniSeedCursor implements RecordCursor {
  private static final int WINDOW_BYTES = 1 << 19;

  /** Undamaged records start at multiples of this from one another. */
  private static final int ALIGNMENT = 128;

  private static final int MAX_UNSTATED_RECORD_BYTES = 1 << 16;
  private static final int TEXT_ENCODING = 0;
  private static final int OPAQUE_ENCODING = 100;

  private final ByteWindow window;
  private final long end;
  private final MiniSeed2Header header = new MiniSeed2Header();
  private final Map<ByteBuffer, ChannelId> channels = new HashMap<>();
  private final Map<String, ChannelId> sourceIds = new HashMap<>();
  private final byte[] lastCodes = new byte[MiniSeed2Header.CODES_BYTES];
  private @Nullable ChannelId lastChannel;
  private long position;
  private int lastRecordBytes = 4096;
  private int damaged;

  // Where and how the current record holds its samples.
  private int dataOffset;
  private int encoding;
  private boolean bigEndianData;
  private int version;
  private @Nullable String unsupported;

  MiniSeedCursor(ByteSource source, long from, long to) {
    this.window = new ByteWindow(source, from, to, WINDOW_BYTES);
    this.position = from;
    this.end = to;
  }

  /** Whether a header of either version seems to start here. */
  static boolean headerAt(byte[] b, int at, int limit) {
    return MiniSeed2Header.startsAt(b, at, limit) || MiniSeed3Header.startsAt(b, at, limit);
  }

  @Override
  public @Nullable RecordHeader next() throws IOException {
    while (position < end) {
      int at = window.require(position, MiniSeed3Header.BYTES);
      RecordHeader found =
          MiniSeed3Header.startsAt(window.bytes(), at, window.limit())
              ? stepVersion3(MiniSeed3Header.parse(window.bytes(), at))
              : stepVersion2();
      // Logs, timing and calibration records hold no samples.
      if (found == null
          || found.sampleCount() == 0
          || found.rateHz() == 0
          || encoding == TEXT_ENCODING
          || encoding == OPAQUE_ENCODING) {
        continue;
      }
      if (isPlausible(found)) {
        if (unsupported == null && SampleEncoding.of(encoding) == null) {
          unsupported = SampleEncoding.whyUnsupported(encoding);
        }
        return found;
      }
      damaged++;
    }
    return null;
  }

  @Override
  public WaveformRecord load(RecordHeader current) throws IOException {
    int at = window.require(current.offset(), current.length());
    byte[] data = Arrays.copyOfRange(window.bytes(), at + dataOffset, at + current.length());
    return new EncodedRecord(current, encoding, bigEndianData, data, version);
  }

  @Override
  public @Nullable String problem() {
    return unsupported;
  }

  @Override
  public int damagedRecords() {
    return damaged;
  }

  /** Moves past one record, or past damage, which gives null. */
  private @Nullable RecordHeader stepVersion2() throws IOException {
    int length = intactRecordBytes();
    if (length == 0 || header.blockettesEnd > length) {
      resynchronise();
      return null;
    }
    dataOffset = header.dataOffset < MiniSeed2Header.BYTES ? 0 : header.dataOffset;
    encoding = header.encoding;
    version = header.version;
    bigEndianData = header.bigEndianData;
    return step(channelAt(position), header.startNanos, header.rateHz, header.sampleCount, length);
  }

  private @Nullable RecordHeader stepVersion3(MiniSeed3Header fixed) throws IOException {
    if (!isIntact(fixed)) {
      resynchronise();
      return null;
    }
    int length = (int) fixed.recordBytes();
    int at = window.require(position, length);
    String id = HeaderText.read(window.bytes(), at + MiniSeed3Header.BYTES, fixed.idBytes());
    dataOffset = fixed.dataOffset();
    encoding = fixed.encoding();
    version = fixed.version();
    bigEndianData = fixed.bigEndianData();
    ChannelId channel = sourceIds.computeIfAbsent(id, MiniSeed3Header::channelOf);
    return step(channel, fixed.startNanos(), fixed.rateHz(), fixed.sampleCount(), length);
  }

  private RecordHeader step(
      ChannelId channel, long startNanos, double rateHz, int sampleCount, int length) {
    long offset = position;
    position += length;
    lastRecordBytes = length;
    return new RecordHeader(
        channel, startNanos, rateHz, sampleCount, offset, length, null, null, null, null, null);
  }

  private boolean isIntact(MiniSeed3Header fixed) throws IOException {
    if (fixed.recordBytes() > Math.min(MiniSeed3Header.MAX_RECORD_BYTES, end - position)) {
      return false;
    }
    int length = (int) fixed.recordBytes();
    // Otherwise each of many false headers could have megabytes summed.
    if (length > MAX_UNSTATED_RECORD_BYTES && distanceToHeader(length, 1) < length) {
      return false;
    }
    int at = window.require(position, length);
    return fixed.matchesCrc(window.bytes(), at);
  }

  /** Parses the version 2 header at the position; zero unless a whole record lies there. */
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
        position + length == end || headerAt(window.bytes(), at + length, window.limit());
    return distanceToHeader(length, endsCleanly ? ALIGNMENT : 1) == length ? length : 0;
  }

  /** Bytes from the position to the next header, to the end, or {@code most}: the least. */
  private int distanceToHeader(int most, int step) throws IOException {
    int reach = (int) Math.min(most, end - position);
    int at = window.require(position, reach + MiniSeed2Header.BYTES);
    for (int distance = step; distance < reach; distance += step) {
      if (headerAt(window.bytes(), at + distance, window.limit())) {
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
    } while (position < end && !headerAt(window.bytes(), at, window.limit()));
    if (!control) {
      damaged += (int) Math.max(1, (position - from) / lastRecordBytes);
    }
  }

  private boolean isPlausible(RecordHeader found) {
    int dataBytes = found.length() - dataOffset;
    SampleEncoding known = SampleEncoding.of(encoding);
    int capacity = known == null ? dataBytes : known.capacity(dataBytes);
    return dataOffset >= MiniSeed3Header.BYTES
        && found.sampleCount() > 0
        && found.sampleCount() <= capacity
        && RecordHeader.isPlausible(found.sampleCount(), found.rateHz());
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
