package org.reprise.catalog.input;

import java.math.BigDecimal;

/** Numbers as users' files write them. */
public final class Numbers {
  private static final int MAX_CHARACTERS = 100;

  private Numbers() {}

  /**
   * Reads a finite decimal number. Unlike {@link Double#parseDouble} it refuses NaN and "5d".
   *
   * @throws IllegalArgumentException with a message fit to show a user
   */
  public static double parse(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw new IllegalArgumentException(TextFiles.quote(text) + " is too long for a number");
    }
    double value;
    try {
      value = new BigDecimal(text.strip().replace('−', '-')).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          TextFiles.quote(text) + " is not a number; write it like -12.5", e);
    }
    if (Double.isInfinite(value)) {
      throw new IllegalArgumentException("'" + text + "' is too large a number");
    }
    return value;
  }
}
