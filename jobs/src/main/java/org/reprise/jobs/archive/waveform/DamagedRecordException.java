package org.reprise.jobs.archive.waveform;

/** A record whose header was readable but whose samples are not. Its neighbours may be fine. */
public final class DamagedRecordException extends Exception {
  private static final long serialVersionUID = 1L;

  public DamagedRecordException(String message) {
    super(message);
  }

  public DamagedRecordException(String message, Throwable cause) {
    super(message, cause);
  }
}
