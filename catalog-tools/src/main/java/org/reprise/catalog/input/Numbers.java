package org.reprise.catalog.input;

import java.math.BigDecimal;

/** Numbers as users' files write them. */
public final class Numbers {
  private Numbers() {}

  /**
   * Reads a finite decimal number. Unlike {@link Double#parseDouble} it refuses NaN and "5d".
   *
   * @throws IllegalArgumentException with a message fit to show a user
   */
  public static double parse(String text) {
    double value;
    try {
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a number; write it like -12.5", e);
    }
    if (Double.isInfinite(value)) {
      throw new IllegalArgumentException("'" + text + "' is too large a number");
    }
    return value;
  }
}
