package org.reprise.jobs.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.storage.Location;

/**
 * The contents of {@code run.json}.
 *
 * @param status {@code complete} only while every table is whole and they all agree
 * @param settings those of the events as they stand
 * @param scanSettings those of the scan, whose thresholds {@code associate} can only raise
 * @param kernel what the tasks ran; several, with commas, on a mixed cluster
 */
public record RunManifest(
    int formatVersion,
    String productVersion,
    String status,
    JsonNode settings,
    JsonNode scanSettings,
    Inputs inputs,
    String kernel,
    Totals totals) {

  public static final int FORMAT_VERSION = 1;
  public static final String SCANNING = "scanning";
  public static final String ASSOCIATING = "associating";
  public static final String COMPLETE = "complete";

  /** What was scanned. {@code templates} is null when the bank lies in the run. */
  public record Inputs(
      Location archive,
      @Nullable Location stations,
      @Nullable Location catalog,
      @Nullable Location picks,
      @Nullable Location templates,
      @Nullable Instant start,
      @Nullable Instant end) {}

  /**
   * The counts of the summary. Seconds are summed over channels.
   *
   * @param cpuS the tasks' processor time, by stage
   * @param arrivals rejected ones included
   */
  public record Totals(
      long files,
      long problemFiles,
      long masters,
      long templates,
      long stationDays,
      double scannedS,
      Map<String, Double> lostS,
      Map<String, Double> cpuS,
      long arrivals,
      Map<String, Long> rejected,
      long events) {

    public static final Totals NONE =
        new Totals(0, 0, 0, 0, 0, 0, Map.of(), Map.of(), 0, Map.of(), 0);

    public Totals associated(long arrivals, Map<String, Long> rejected, long events) {
      return new Totals(
          files,
          problemFiles,
          masters,
          templates,
          stationDays,
          scannedS,
          lostS,
          cpuS,
          arrivals,
          rejected,
          events);
    }
  }

  public RunManifest with(String status, JsonNode settings, Totals totals) {
    return new RunManifest(
        formatVersion, productVersion, status, settings, scanSettings, inputs, kernel, totals);
  }
}
