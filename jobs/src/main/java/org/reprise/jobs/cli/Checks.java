package org.reprise.jobs.cli;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.console.Words;

/** Refusals of option values. */
final class Checks {
  private Checks() {}

  @FormatMethod
  static void that(boolean holds, String format, Object... arguments) {
    if (!holds) {
      throw new UserException(String.format(Locale.ROOT, format, arguments));
    }
  }

  /** Passes an option that was not given. NaN is never in range. */
  static void between(String option, @Nullable Number value, double least, double most) {
    if (value != null) {
      that(
          value.doubleValue() >= least && value.doubleValue() <= most,
          "%s is %s. Give a number from %s to %s.",
          option,
          value,
          Words.plain(least),
          Words.plain(most));
    }
  }
}
