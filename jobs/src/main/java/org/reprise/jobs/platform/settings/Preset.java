package org.reprise.jobs.platform.settings;

import java.util.List;
import java.util.Map;

/** Settings to start from, by the distance from sources to stations. */
public enum Preset {
  LOCAL(
      "Sources within about 200 km of lone or three-component stations: short windows on P and S.",
      "band=[{phase='P',low_hz=2,high_hz=8,lead_s=0.5,length_s=4,max_distance_deg=2},{phase='S',low_hz=2,high_hz=8,lead_s=0.5,length_s=6,max_distance_deg=2}]",
      "detect={trigger='mad',min_cc=0.4,min_snr=6,min_separation_s=2}",
      "associate={window_s=2,same_signal_s=2}"),
  REGIONAL(
      "Sources up to 20 degrees from arrays or three-component stations: long windows on Pn and Lg.",
      "band=[{phase='Pn',low_hz=2,high_hz=8,length_s=20,max_distance_deg=20},{phase='Lg',low_hz=1,high_hz=4,lead_s=5,length_s=30,min_distance_deg=1,max_distance_deg=15}]",
      "detect={trigger='mad',min_cc=0.15}",
      "associate={min_stations=2,window_s=4,same_signal_s=30}"),
  TELESEISMIC(
      "Sources from 18 degrees on, at arrays: the four short P windows of Bobrov, Kitov and Zerbo.",
      "band=[{low_hz=0.8,high_hz=2,length_s=6.5,min_distance_deg=18},{low_hz=1.5,high_hz=3,length_s=5.5,min_distance_deg=18},{low_hz=2,high_hz=4,length_s=4.5,min_distance_deg=18},{low_hz=3,high_hz=6,length_s=4.5,min_distance_deg=18}]");

  private final String purpose;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is.
  private final List<String> keys;

  Preset(String purpose, String... keys) {
    this.purpose = purpose;
    this.keys = List.of(keys);
  }

  /** A settings file that explains every key. */
  public String text(Map<String, List<String>> arrays) {
    return "# "
        + purpose
        + "\n# A key after a # shows its default.\n\n"
        + SettingsText.explained(SettingsFiles.load(null, null, keys).withArrays(arrays));
  }
}
