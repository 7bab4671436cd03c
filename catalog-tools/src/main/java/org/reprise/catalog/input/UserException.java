package org.reprise.catalog.input;

/**
 * The user's mistake, as opposed to a bug or an outage. The message is shown as it is, so it names
 * the file, the value and the remedy.
 */
public final class UserException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UserException(String message) {
    super(message);
  }

  public UserException(String message, Throwable cause) {
    super(message, cause);
  }
}
