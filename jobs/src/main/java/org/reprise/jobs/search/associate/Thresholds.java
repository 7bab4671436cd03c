package org.reprise.jobs.search.associate;

import java.util.List;
import java.util.stream.Stream;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.settings.SettingsFiles;

/** Which settings can change once the arrivals are stored. */
public final class Thresholds {
  /** The thresholds on arrivals. The first two can only be raised. */
  public static final List<String> PER_STATION =
      List.of(
          "detect.min_cc",
          "detect.min_snr",
          "screen.enabled",
          "screen.max_slowness_s_km",
          "screen.min_fk_power",
          "screen.min_beam_ratio",
          "screen.min_f_prob");

  private Thresholds() {}

  public static boolean isThreshold(String key) {
    return key.startsWith("associate.") || PER_STATION.stream().anyMatch(key::endsWith);
  }

  public static boolean areReachable(Settings scanned, Settings wanted) {
    try {
      requireReachable(scanned, wanted);
      return true;
    } catch (UserException lower) {
      return false;
    }
  }

  /** Refuses settings that only a new scan could honour. */
  public static void requireReachable(Settings scanned, Settings wanted) {
    List<String> fixed =
        SettingsFiles.differences(scanned, wanted).stream()
            .filter(key -> !isThreshold(key) && !key.equals("model"))
            .toList();
    if (!fixed.isEmpty()) {
      throw new UserException(
          "The stored arrivals depend on "
              + String.join(", ", fixed)
              + ". Scan again to change that.");
    }
    requireNoLower("", scanned.detect(), wanted.detect());
    Stream.concat(scanned.overriddenStations().stream(), wanted.overriddenStations().stream())
        .forEach(
            station ->
                requireNoLower(
                    "station." + station + ".",
                    scanned.detectFor(station),
                    wanted.detectFor(station)));
  }

  private static void requireNoLower(String prefix, Detect scanned, Detect wanted) {
    requireNoLower(prefix + "detect.min_cc", scanned.minCc(), wanted.minCc());
    requireNoLower(prefix + "detect.min_snr", scanned.minSnr(), wanted.minSnr());
  }

  private static void requireNoLower(String key, double scanned, double wanted) {
    if (wanted < scanned) {
      throw new UserException(
          "%s is %s, but the scan stored only arrivals above %s. Scan with the lower threshold first."
              .formatted(key, wanted, scanned));
    }
  }
}
