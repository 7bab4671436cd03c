package org.reprise.catalog.input;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as users' files write them. */
public final class Numbers {
  private static final int MAX_CHARACTERS = 100;

  private static final Pattern NINES = Pattern.compile("-?9+(\\.9*0?)?");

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

  /** Whether a value is one of those that tables write for none: 999, -99.9, -9999, -12345. */
  public static boolean isPlaceholder(double value) {
    return value == -12345
        || ((value <= -99 || value >= 999)
            && NINES.matcher(BigDecimal.valueOf(value).toPlainString()).matches());
  }

  /** As {@link #parse}, but null for NaN. */
  public static @Nullable Double orNull(String text) {
    return text.strip().equalsIgnoreCase("nan") ? null : parse(text);
  }
}
