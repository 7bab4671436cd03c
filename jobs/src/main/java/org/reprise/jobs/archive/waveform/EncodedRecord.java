package org.reprise.jobs.archive.waveform;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.reprise.catalog.station.ChannelId;

/** A header and the data bytes behind it, in one of SEED's encodings. */
final class EncodedRecord implements WaveformRecord {
  private final RecordHeader header;
  private final int encodingCode;
  private final boolean bigEndian;
  private final byte[] data;

  EncodedRecord(RecordHeader header, int encodingCode, boolean bigEndian, byte[] data) {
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
      throw new DamagedRecordException(
          "SEED encoding " + encodingCode + " is not supported; convert the file to Steim 2");
    }
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return encoding.decode(ByteBuffer.wrap(data).order(order), sampleCount());
  }
}
