package org.reprise.jobs.analysis.findings;

/** The tables in a relocation's folder, which other analyses read too. */
public final class RelocationTables {
  public static final String LOCATIONS = "locations";
  public static final String DELAYS = "delays";

  /** The first event's travel time minus the second's. */
  public record DelayRow(
      String firstId,
      String secondId,
      String station,
      String phase,
      double delayS,
      double cc,
      boolean toMaster) {}

  private RelocationTables() {}
}
