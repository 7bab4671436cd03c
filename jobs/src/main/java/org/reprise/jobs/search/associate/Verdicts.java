package org.reprise.jobs.search.associate;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.platform.table.TableReader;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Measures;
import org.reprise.jobs.search.run.Part;
import org.reprise.jobs.search.run.Staging;

/**
 * One file of arrivals, with its {@code rejected_by} in line with the settings.
 *
 * @param after the file itself if no verdict changed
 * @param rejected by verdict
 */
record Verdicts(Part before, Part after, Map<String, Long> rejected) implements Serializable {
  private record Judged(
      String station,
      double cc,
      double snrCc,
      @Nullable Double slownessSKm,
      @Nullable Double fkPower,
      @Nullable Double fkResolutionSKm,
      @Nullable Double beamRatio,
      @Nullable Double fProb,
      @Nullable String rejectedBy)
      implements Measures {}

  static Verdicts of(Staging staging, Part part, Settings settings) {
    Storage storage = staging.run().storage();
    Location file = part.in(staging.run());
    Map<String, Long> rejected = new HashMap<>();
    boolean stale = false;
    try (TableReader<Judged> reader = Table.of(Judged.class).reader(storage, file)) {
      while (reader.hasNext()) {
        Judged arrival = reader.next();
        String verdict =
            arrival.verdict(
                settings.detectFor(arrival.station()), settings.screenFor(arrival.station()));
        stale |= !Objects.equals(verdict, arrival.rejectedBy());
        if (verdict != null) {
          rejected.merge(verdict, 1L, Long::sum);
        }
      }
    }
    Part after =
        !stale
            ? part
            : staging
                .rewrite(
                    part,
                    Arrival.class,
                    out ->
                        Table.of(Arrival.class)
                            .forEachIn(
                                storage,
                                file,
                                a ->
                                    out.accept(
                                        a.screened(
                                            settings.detectFor(a.station()),
                                            settings.screenFor(a.station())))))
                .orElseThrow();
    return new Verdicts(part, after, rejected);
  }
}
