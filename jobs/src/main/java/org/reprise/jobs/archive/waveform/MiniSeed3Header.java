package org.reprise.jobs.archive.waveform;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.CRC32C;
import org.reprise.catalog.station.ChannelId;

/**
 * The fixed header of an FDSN miniSEED 3 record. Its time already includes any correction.
 *
 * @param sampleCount negative if the header claims more than 2^31
 * @param idBytes length of the source identifier, which follows the fixed header
 * @param recordBytes as claimed
 */
record MiniSeed3Header(
    long startNanos,
    double rateHz,
    int sampleCount,
    int encoding,
    int version,
    int crc,
    int idBytes,
    int dataOffset,
    long recordBytes) {

  static final int BYTES = 40;
  static final int MAX_RECORD_BYTES = 1 << 24;

  private static final int CRC_OFFSET = 28;

  static boolean startsAt(byte[] b, int at, int limit) {
    if (at + BYTES > limit || b[at] != 'M' || b[at + 1] != 'S' || b[at + 2] != 3) {
      return false;
    }
    ByteBuffer fields = fields(b, at);
    return fields.getInt(4) >= 0
        && fields.getInt(4) < 1_000_000_000
        && MiniSeed2Header.isDate(fields.getChar(8), fields.getChar(10))
        && Byte.toUnsignedInt(fields.get(12)) < 24
        && Byte.toUnsignedInt(fields.get(13)) < 60
        && Byte.toUnsignedInt(fields.get(14)) <= 60;
  }

  /** Reads a header that passed {@link #startsAt}. */
  static MiniSeed3Header parse(byte[] b, int at) {
    ByteBuffer fields = fields(b, at);
    long day = LocalDate.of(fields.getShort(8), 1, 1).toEpochDay() + fields.getShort(10) - 1;
    long seconds = day * 86_400 + fields.get(12) * 3600L + fields.get(13) * 60L + fields.get(14);
    double rateOrMinusPeriod = fields.getDouble(16);
    int idBytes = Byte.toUnsignedInt(fields.get(33));
    int dataOffset = BYTES + idBytes + Short.toUnsignedInt(fields.getShort(34));
    return new MiniSeed3Header(
        seconds * 1_000_000_000 + fields.getInt(4),
        rateOrMinusPeriod < 0 ? -1 / rateOrMinusPeriod : rateOrMinusPeriod,
        fields.getInt(24),
        Byte.toUnsignedInt(fields.get(15)),
        Byte.toUnsignedInt(fields.get(32)),
        fields.getInt(CRC_OFFSET),
        idBytes,
        dataOffset,
        dataOffset + Integer.toUnsignedLong(fields.getInt(36)));
  }

  /** The CRC covers the whole record, with its own place taken as zero. */
  boolean matchesCrc(byte[] b, int at) {
    CRC32C sum = new CRC32C();
    sum.update(b, at, CRC_OFFSET);
    sum.update(new byte[Integer.BYTES]);
    int rest = CRC_OFFSET + Integer.BYTES;
    sum.update(b, at + rest, (int) recordBytes - rest);
    return (int) sum.getValue() == crc;
  }

  /** Plain numbers are little-endian; the encodings inherited from SEED keep its order. */
  boolean bigEndianData() {
    return encoding > SampleEncoding.FLOAT64.code();
  }

  /** From FDSN:NET_STA_LOC_BAND_SOURCE_SUBSOURCE. Any other identifier is taken as a station. */
  static ChannelId channelOf(String sourceId) {
    List<String> codes = List.of(sourceId.replaceFirst("^X?FDSN:", "").split("_", -1));
    if (codes.size() != 6 && codes.size() != 4) {
      return new ChannelId("", sourceId, "", "");
    }
    List<String> channel = codes.subList(3, codes.size());
    boolean seedCode = channel.stream().allMatch(code -> code.length() <= 1);
    return new ChannelId(
        codes.get(0), codes.get(1), codes.get(2), String.join(seedCode ? "" : "_", channel));
  }

  private static ByteBuffer fields(byte[] b, int at) {
    return ByteBuffer.wrap(b, at, BYTES).slice().order(ByteOrder.LITTLE_ENDIAN);
  }
}
