package org.reprise.jobs.archive.waveform;

import java.io.IOException;

/** One file format. A new one implements this and joins the list in {@link WaveformFormats}. */
public interface WaveformFormat {
  /** The name that an index stores. */
  String name();

  boolean recognises(ByteSource source) throws IOException;

  /** Whether sound records can be told from garbled ones, so that a corrupt file is of some use. */
  default boolean findsRecordsAfterDamage() {
    return false;
  }

  /**
   * The records from byte {@code from} up to {@code to}. The range is the whole file, or runs from
   * the start of one record to the end of another, and gives the same records either way.
   */
  RecordCursor open(ByteSource source, long from, long to) throws IOException;
}
