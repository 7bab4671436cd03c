package org.reprise.jobs.waveform;

import java.io.IOException;

/** Random access to the bytes of one file. */
public interface ByteSource {
  long length();

  /** Copies exactly {@code count} bytes, from {@code position} in the file to {@code offset}. */
  void readFully(long position, byte[] target, int offset, int count) throws IOException;
}
