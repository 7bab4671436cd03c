package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Binary SAC in either byte order. Its one long trace is served as records of a fixed size. */
final class SacFormat implements WaveformFormat {
  private static final int PIECE_SAMPLES = 8192;

  /** A century. Far longer would overflow the nanoseconds. */
  private static final double MAX_TRACE_SECONDS = 3.2e9;

  @Override
  public String name() {
    return "sac";
  }

  @Override
  public boolean recognises(ByteSource source) throws IOException {
    return SacHeader.read(source) != null;
  }

  @Override
  public RecordCursor open(ByteSource source, long from, long to) throws IOException {
    return new Pieces(source, SacHeader.read(source), from, to);
  }

  private static final class Pieces implements RecordCursor {
    private final ByteSource source;

    /** Null if the file has been overwritten since it was recognised. */
    private final @Nullable SacHeader header;

    private final long endSample;
    private long sample;
    private boolean damaged;

    Pieces(ByteSource source, @Nullable SacHeader header, long from, long to) {
      this.source = source;
      this.header = header;
      this.sample = samplesBefore(from);
      this.endSample = header == null ? 0 : Math.min(header.sampleCount(), samplesBefore(to));
      this.damaged = header == null || header.sampleCount() > samplesBefore(source.length());
    }

    @Override
    public @Nullable RecordHeader next() {
      if (header == null || sample >= endSample) {
        return null;
      }
      long first = sample;
      int count = (int) Math.min(PIECE_SAMPLES, endSample - first);
      if (!RecordHeader.isPlausible(count, header.rateHz())
          || first / header.rateHz() > MAX_TRACE_SECONDS) {
        damaged = true;
        return null;
      }
      sample += count;
      return new RecordHeader(
          header.channel(),
          header.startNanos() + RecordHeader.nanosOf(first, header.rateHz()),
          header.rateHz(),
          count,
          SacHeader.BYTES + first * Float.BYTES,
          count * Float.BYTES,
          header.latitude(),
          header.longitude(),
          header.elevationM(),
          null,
          header.instrument());
    }

    @Override
    public WaveformRecord load(RecordHeader current) throws IOException {
      byte[] data = new byte[current.length()];
      source.readFully(current.offset(), data, 0, data.length);
      boolean bigEndian = header != null && header.bigEndian();
      return new EncodedRecord(current, SampleEncoding.FLOAT32.code(), bigEndian, data);
    }

    @Override
    public int damagedRecords() {
      return damaged ? 1 : 0;
    }

    private static long samplesBefore(long offset) {
      return Math.max(0, offset - SacHeader.BYTES) / Float.BYTES;
    }
  }
}
