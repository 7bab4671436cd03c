package org.reprise.catalog.station;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A channel's overall sensitivity. Two gains can be compared when their units are equal.
 *
 * @param countsPerUnit positive; the minus sign by which metadata marks reversed polarity is left
 *     to the {@link Instrument}
 * @param unit ground motion becomes {@code m}, {@code m/s} or {@code m/s**2}, with the count scaled
 *     to suit; any other unit is put in lower case; empty when the metadata names none
 */
public record Gain(double countsPerUnit, String unit) implements Serializable {
  private static final Pattern GROUND_MOTION =
      Pattern.compile("(?<prefix>[numc]?)m(?<velocity>/s(?<acceleration>\\*\\*2|\\^2|2|/s)?)?");
  private static final Map<String, Double> PER_METRE =
      Map.of("n", 1e9, "u", 1e6, "m", 1e3, "c", 1e2);

  public Gain {
    if (!Double.isFinite(countsPerUnit) || countsPerUnit == 0) {
      throw new IllegalArgumentException("a gain cannot be " + countsPerUnit);
    }
    countsPerUnit = Math.abs(countsPerUnit);
    unit = unit.strip().toLowerCase(Locale.ROOT);
    Matcher motion =
        GROUND_MOTION.matcher(
            unit.replaceAll("[ ()]", "").replaceAll("[µμ]", "u").replace("sec", "s"));
    if (motion.matches()) {
      countsPerUnit *= PER_METRE.getOrDefault(motion.group("prefix"), 1.0);
      if (motion.group("acceleration") != null) {
        unit = "m/s**2";
      } else {
        unit = motion.group("velocity") != null ? "m/s" : "m";
      }
    }
  }

  /** Null for the NaN or 0 by which metadata says that it has none. */
  static @Nullable Gain orNull(double countsPerUnit, String unit) {
    return Double.isNaN(countsPerUnit) || countsPerUnit == 0 ? null : new Gain(countsPerUnit, unit);
  }

  /** How often displacement is differentiated for the unit; empty if that is no ground motion. */
  public OptionalInt derivative() {
    int order = List.of("m", "m/s", "m/s**2").indexOf(unit);
    return order < 0 ? OptionalInt.empty() : OptionalInt.of(order);
  }
}
