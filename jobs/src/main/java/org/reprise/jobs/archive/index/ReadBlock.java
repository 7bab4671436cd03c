package org.reprise.jobs.archive.index;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.waveform.RecordHeader;

/**
 * Extents of one file and time bucket whose bytes overlap, to be read in one go. Blocks differ in
 * file, bucket or bytes, so no record belongs to two.
 */
final class ReadBlock {
  private final Extent first;
  private final long bucket;
  private final Map<ChannelId, List<Extent>> byChannel = new HashMap<>();
  private long endOffset;
  private long startNanos = Long.MAX_VALUE;
  private long endNanos = Long.MIN_VALUE;

  private ReadBlock(Extent first) {
    this.first = first;
    this.bucket = bucketOf(first);
  }

  static List<ReadBlock> group(List<Extent> extents) {
    List<Extent> sorted = new ArrayList<>(extents);
    sorted.sort(
        Comparator.comparing(Extent::file)
            .thenComparingLong(ReadBlock::bucketOf)
            .thenComparingLong(Extent::offset));
    List<ReadBlock> blocks = new ArrayList<>();
    ReadBlock block = null;
    for (Extent extent : sorted) {
      if (block == null || !block.sharesBytesWith(extent)) {
        block = new ReadBlock(extent);
        blocks.add(block);
      }
      block.add(extent);
    }
    return blocks;
  }

  String file() {
    return first.file();
  }

  String format() {
    return first.format();
  }

  long offset() {
    return first.offset();
  }

  long endOffset() {
    return endOffset;
  }

  long startNanos() {
    return startNanos;
  }

  long endNanos() {
    return endNanos;
  }

  /** Whether a record met in the block's bytes belongs to one of its extents. */
  boolean owns(RecordHeader header) {
    if (Extent.bucketOf(header.startNanos()) != bucket) {
      return false;
    }
    for (Extent extent : byChannel.getOrDefault(header.channel(), List.of())) {
      if (Extent.sameRate(extent.sampleRateHz(), header.rateHz())) {
        return true;
      }
    }
    return false;
  }

  private boolean sharesBytesWith(Extent later) {
    return later.file().equals(file()) && bucketOf(later) == bucket && later.offset() < endOffset;
  }

  private void add(Extent extent) {
    byChannel
        .computeIfAbsent(ChannelId.parse(extent.channel()), c -> new ArrayList<>())
        .add(extent);
    endOffset = Math.max(endOffset, extent.offset() + extent.length());
    startNanos = Math.min(startNanos, nanos(extent.start()));
    endNanos = Math.max(endNanos, nanos(extent.end()));
  }

  private static long bucketOf(Extent extent) {
    return Extent.bucketOf(nanos(extent.start()));
  }

  private static long nanos(Instant time) {
    return ChronoUnit.NANOS.between(Instant.EPOCH, time);
  }
}
