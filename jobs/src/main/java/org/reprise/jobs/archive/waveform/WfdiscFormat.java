package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** A CSS3.0 or KB Core wfdisc table, whose rows point into files of bare samples. */
final class WfdiscFormat implements WaveformFormat {
  /** How far into a file to look for the first row. */
  private static final int SEARCH_BYTES = 4096;

  @Override
  public String name() {
    return "wfdisc";
  }

  @Override
  public boolean recognises(ByteSource source) throws IOException {
    byte[] head = new byte[(int) Math.min(source.length(), SEARCH_BYTES)];
    source.readFully(0, head, 0, head.length);
    return new String(head, StandardCharsets.ISO_8859_1)
        .lines()
        .anyMatch(line -> WfdiscRow.parse(line) != null);
  }

  @Override
  public RecordCursor open(ByteSource source, long from, long to) {
    return new WfdiscCursor(source, from, to);
  }
}
