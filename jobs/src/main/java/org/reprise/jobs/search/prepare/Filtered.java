package org.reprise.jobs.search.prepare;

import java.util.List;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

/**
 * A station's channels in one band, all over the same stretch of the grid.
 *
 * @param first the grid index of every series' first sample
 * @param channels sorted; only those with usable data
 * @param plain for amplitudes
 * @param matched for correlation: the plain series, or the equalised ones
 */
public record Filtered(
    Processing processing,
    long first,
    List<ChannelId> channels,
    List<Series> plain,
    List<Series> matched) {

  /** The position in the series of the sample nearest a time. It may lie outside them. */
  public int indexAt(long nanos) {
    return clamp(processing.grid().nearest(nanos) - first);
  }

  /** The positions of the samples in a span of time. */
  public Span indicesOf(TimeSpan span) {
    SampleGrid grid = processing.grid();
    return new Span(
        clamp(grid.ceiling(span.fromNanos()) - first), clamp(grid.ceiling(span.toNanos()) - first));
  }

  private static int clamp(long index) {
    return (int) Math.max(-(1 << 30), Math.min(1 << 30, index));
  }

  public long nanosAt(int index) {
    return processing.grid().nanosAt(first + index);
  }

  public TimeSpan timesOf(Span indices) {
    return new TimeSpan(nanosAt(indices.from()), nanosAt(indices.to()));
  }
}
