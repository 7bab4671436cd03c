package org.reprise.jobs.archive.waveform;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.reprise.catalog.station.ChannelId;

/** A header and the data bytes behind it, in one of SEED's encodings. */
final class EncodedRecord implements WaveformRecord {
  private final RecordHeader header;
  private final int encodingCode;
  private final boolean bigEndian;
  private final byte[] data;
  private final int version;

  EncodedRecord(RecordHeader header, int encodingCode, boolean bigEndian, byte[] data) {
    this(header, encodingCode, bigEndian, data, 2);
  }

  EncodedRecord(
      RecordHeader header, int encodingCode, boolean bigEndian, byte[] data, int version) {
    this.version = version;
    this.header = header;
    this.encodingCode = encodingCode;
    this.bigEndian = bigEndian;
    this.data = data;
  }

  @Override
  public ChannelId channel() {
    return header.channel();
  }

  @Override
  public long startNanos() {
    return header.startNanos();
  }

  @Override
  public double rateHz() {
    return header.rateHz();
  }

  @Override
  public int sampleCount() {
    return header.sampleCount();
  }

  @Override
  public double[] decode() throws DamagedRecordException {
    SampleEncoding encoding = SampleEncoding.of(encodingCode);
    if (encoding == null) {
      throw new DamagedRecordException(SampleEncoding.whyUnsupported(encodingCode));
    }
    return encoding.decode(bytes(), sampleCount());
  }

  private ByteBuffer bytes() {
    return ByteBuffer.wrap(data).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public int version() {
    return version;
  }

  @Override
  public Optional<String> doubt() {
    boolean steim2 = encodingCode == SampleEncoding.STEIM2.code();
    return (steim2 || encodingCode == SampleEncoding.STEIM1.code())
            && SteimFrames.failsCheck(bytes(), sampleCount(), steim2)
        ? Optional.of(
            "a Steim record does not end in its stated last sample, and is used as decoded")
        : Optional.empty();
  }
}
