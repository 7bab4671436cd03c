package org.reprise.jobs.archive.index;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.waveform.RecordCursor;
import org.reprise.jobs.archive.waveform.RecordHeader;
import org.reprise.jobs.archive.waveform.WaveformFormat;
import org.reprise.jobs.archive.waveform.WaveformFormats;
import org.reprise.jobs.archive.waveform.WaveformRecord;

/**
 * Fetches the records of a set of extents by time. It keeps the extents of the previous call and no
 * others, so a caller that moves forward reads each byte about once, in bounded memory. No file
 * stays open between calls. For one thread at a time.
 */
public final class ExtentReader {
  private final Configuration hadoop;
  private final NavigableMap<Long, List<ReadBlock>> blocksByStart = new TreeMap<>();
  private final long longestBlockNanos;
  private final Map<ReadBlock, List<WaveformRecord>> cache = new HashMap<>();
  private final Map<String, WaveformContent.Inflations> inflations = new HashMap<>();
  private final Map<String, String> unreadable = new TreeMap<>();

  public ExtentReader(Configuration hadoop, List<Extent> extents) {
    this.hadoop = hadoop;
    long longest = 0;
    for (ReadBlock block : ReadBlock.group(extents)) {
      blocksByStart.computeIfAbsent(block.startNanos(), start -> new ArrayList<>()).add(block);
      longest = Math.max(longest, block.endNanos() - block.startNanos());
    }
    this.longestBlockNanos = longest;
  }

  /**
   * The records that overlap a half-open span, undecoded and in no set order, under the channel ids
   * that the files give. Copies of a record at different places in the archive are all returned.
   *
   * @throws IOException if the storage fails; faults of single files go to {@link #unreadable}
   */
  public Map<ChannelId, List<WaveformRecord>> read(long fromNanos, long toNanos)
      throws IOException {
    if (fromNanos >= toNanos) {
      return new HashMap<>();
    }
    List<ReadBlock> needed = blocksOverlapping(fromNanos, toNanos);
    cache.keySet().retainAll(new HashSet<>(needed));
    inflations.keySet().retainAll(needed.stream().map(ReadBlock::file).collect(Collectors.toSet()));
    Map<String, List<ReadBlock>> missingByFile = new LinkedHashMap<>();
    for (ReadBlock block : needed) {
      if (!cache.containsKey(block)) {
        missingByFile.computeIfAbsent(block.file(), file -> new ArrayList<>()).add(block);
      }
    }
    for (Map.Entry<String, List<ReadBlock>> missing : missingByFile.entrySet()) {
      fetch(missing.getKey(), missing.getValue());
    }
    Map<ChannelId, List<WaveformRecord>> records = new LinkedHashMap<>();
    for (ReadBlock block : needed) {
      for (WaveformRecord record : cache.getOrDefault(block, List.of())) {
        if (record.startNanos() < toNanos && record.endNanos() > fromNanos) {
          records.computeIfAbsent(record.channel(), channel -> new ArrayList<>()).add(record);
        }
      }
    }
    return records;
  }

  /** Frees the records of the previous call, which the next then reads again. */
  public void forget() {
    cache.clear();
  }

  /** The files that have so far failed in whole or in part, each with the cause. */
  public Map<String, String> unreadable() {
    return Collections.unmodifiableMap(new TreeMap<>(unreadable));
  }

  private List<ReadBlock> blocksOverlapping(long fromNanos, long toNanos) {
    long earliest = Math.max(fromNanos, Long.MIN_VALUE + longestBlockNanos) - longestBlockNanos;
    return blocksByStart.subMap(earliest, toNanos).values().stream()
        .flatMap(List::stream)
        .filter(block -> block.endNanos() > fromNanos)
        .toList();
  }

  private void fetch(String fileUri, List<ReadBlock> blocks) throws IOException {
    var inflated = inflations.computeIfAbsent(fileUri, uri -> new WaveformContent.Inflations());
    // In file order, since gzip can only be read forward.
    blocks.sort(Comparator.comparingLong(ReadBlock::offset));
    try (WaveformContent file = WaveformContent.open(hadoop, fileUri, inflated)) {
      for (ReadBlock block : blocks) {
        cache.put(block, recordsOf(block, file));
      }
    } catch (IOException e) {
      unreadable.putIfAbsent(fileUri, WaveformFile.problemOrRethrow(e));
      blocks.forEach(block -> cache.putIfAbsent(block, List.of()));
    }
  }

  private List<WaveformRecord> recordsOf(ReadBlock block, WaveformContent file) throws IOException {
    long end = Math.min(block.endOffset(), file.length());
    RecordCursor cursor = formatOf(block).open(file, block.offset(), end);
    List<WaveformRecord> records = new ArrayList<>();
    long reached = block.offset();
    for (RecordHeader header = cursor.next(); header != null; header = cursor.next()) {
      if (block.owns(header)) {
        records.add(cursor.load(header));
        reached = header.offset() + header.length();
      }
    }
    String problem = cursor.problem();
    if (problem != null) {
      unreadable.putIfAbsent(block.file(), problem);
    }
    // A block ends with a record of its own, unless the file was cut or rewritten.
    if (reached != block.endOffset()) {
      unreadable.putIfAbsent(block.file(), "the file has changed since it was indexed");
    }
    return records;
  }

  private static WaveformFormat formatOf(ReadBlock block) {
    return WaveformFormats.named(block.format())
        .orElseThrow(
            () ->
                new UserException(
                    "The index gives %s the unknown format '%s'. Index the archive again."
                        .formatted(block.file(), block.format())));
  }
}
