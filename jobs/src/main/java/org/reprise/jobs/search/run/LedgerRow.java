package org.reprise.jobs.search.run;

import java.io.Serializable;
import org.reprise.jobs.archive.index.StationTile;

/**
 * A row of the run's ledger: what the stored arrivals of one station-day were made from.
 *
 * @param day in days since 1970
 * @param data a digest of the files, the gains and the part of the day; empty to have it done again
 * @param templates the digest of the station's templates
 */
public record LedgerRow(String station, long day, String data, String templates)
    implements Serializable {
  /** In place of {@code data}, for a day whose stored rows are missing or damaged. */
  public static final String LOST = "lost";

  public StationTile tile() {
    return new StationTile(station, day);
  }

  public LedgerRow withData(String other) {
    return new LedgerRow(station, day, other, templates);
  }
}
