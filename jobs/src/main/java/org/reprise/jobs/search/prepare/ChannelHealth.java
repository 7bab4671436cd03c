package org.reprise.jobs.search.prepare;

import java.util.List;
import java.util.Set;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Defect;

/**
 * What one channel held in a span of time.
 *
 * @param recordedAs the ids in the files, which differ from the channel's under an alias
 * @param runs the unbroken runs of samples, masked ones included, with the rate of each
 */
public record ChannelHealth(
    Set<ChannelId> recordedAs,
    List<RunSpan> runs,
    List<Defect> defects,
    List<TimeSpan> undecodable) {
  /** When a run of samples was recorded, and how fast. */
  public record RunSpan(TimeSpan span, double rateHz) {}
}
