package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.search.run.LedgerRow;
import org.reprise.jobs.search.run.RunFolder;

/**
 * A station-day that is not yet as the ledger should have it.
 *
 * @param keptTemplates the digest of the templates whose stored arrivals still hold, as far as the
 *     masters are unchanged; empty if none do
 * @param spans the arrival times to scan; none for a day that only loses the arrivals of some
 *     masters
 */
record DayJob(LedgerRow goal, String keptTemplates, List<TimeSpan> spans) implements Serializable {
  /** Names its checkpoints, so that they serve only this very job. */
  String key() {
    // Stored checkpoints have keys of exactly this text.
    String text =
        "Scanned[station=%s, day=%s, data=%s, templates=%s, pending=]"
            .formatted(goal.station(), goal.day(), goal.data(), goal.templates());
    return Digest.of(text, keptTemplates);
  }

  /** The masters that need no scan. Memoised in {@code known}, since many days share them. */
  Set<String> keptMasters(RunFolder run, Map<List<String>, Set<String>> known) {
    return known.computeIfAbsent(
        List.of(keptTemplates, goal.templates()),
        pair -> TemplateSets.sameMasters(run, pair.get(0), pair.get(1)));
  }
}
