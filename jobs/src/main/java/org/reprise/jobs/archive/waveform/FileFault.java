package org.reprise.jobs.archive.waveform;

import java.io.IOException;

/** A failure that lies with a file and not with the storage, so that trying again cannot help. */
public final class FileFault extends IOException {
  private static final long serialVersionUID = 1L;

  public FileFault(String problem) {
    super(problem);
  }
}
