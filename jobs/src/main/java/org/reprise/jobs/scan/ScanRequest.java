package org.reprise.jobs.scan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Catalog;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.archive.ArchiveIndex;
import org.reprise.jobs.archive.HeaderMetadata;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.run.RunManifest;
import org.reprise.jobs.settings.Settings;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.template.Bank;

/**
 * A scan as the user asked for it, with the small inputs already read and checked.
 *
 * @param epochs the station metadata given
 * @param catalog the masters to cut; null when {@code bank} is given
 * @param out null only in a dry run
 */
public record ScanRequest(
    RunManifest.Inputs inputs,
    Settings settings,
    List<ChannelEpoch> epochs,
    @Nullable Catalog catalog,
    @Nullable Bank bank,
    @Nullable Location out) {

  TimeSpan span() {
    return TimeSpan.between(inputs.start(), inputs.end());
  }

  /** The metadata given, else the bank's; and then the waveform headers. */
  Inventory inventory(ArchiveIndex index) {
    return HeaderMetadata.complete(
        epochs.isEmpty() && bank != null ? bank.epochs() : epochs, index.channels());
  }
}
