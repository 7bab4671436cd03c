package org.reprise.jobs.archive.waveform;

import java.io.IOException;

/** miniSEED 2 and 3 in any mixture, and the data records of a full SEED volume. */
final class MiniSeedFormat implements WaveformFormat {
  /** How far into a file to look for the first record. */
  private static final int SEARCH_BYTES = 1 << 20;

  @Override
  public String name() {
    return "miniseed";
  }

  @Override
  public boolean recognises(ByteSource source) throws IOException {
    long end = Math.min(source.length(), SEARCH_BYTES);
    ByteWindow window = new ByteWindow(source, 0, end, 4096);
    for (long position = 0; position + MiniSeed3Header.BYTES <= end; position++) {
      int at = window.require(position, MiniSeed2Header.BYTES);
      if (MiniSeedCursor.headerAt(window.bytes(), at, window.limit())
          || (position == 0 && MiniSeed2Header.controlType(window.bytes(), at) == 'V')) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean findsRecordsAfterDamage() {
    return true;
  }

  @Override
  public RecordCursor open(ByteSource source, long from, long to) {
    return new MiniSeedCursor(source, from, to);
  }
}
