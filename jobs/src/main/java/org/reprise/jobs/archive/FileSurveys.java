package org.reprise.jobs.archive;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.waveform.RecordCursor;
import org.reprise.jobs.waveform.RecordHeader;
import org.reprise.jobs.waveform.WaveformFormat;
import org.reprise.jobs.waveform.WaveformFormats;
import org.reprise.jobs.waveform.WaveformRecord;

/** Finds a file's extents in one pass over its headers. */
public final class FileSurveys {
  private FileSurveys() {}

  /**
   * Surveys one file. Whatever is wrong with the file itself comes back as its problem.
   *
   * @param fileUri a percent-encoded {@code file} URI, any other URI literally as Hadoop writes it,
   *     or a plain path
   * @throws IOException if the storage fails, so that trying again may help
   */
  public static FileSurvey survey(Configuration hadoop, String fileUri) throws IOException {
    return walk(hadoop, fileUri, null);
  }

  /** Surveys one file and hands over each record in file order, keeping none of them. */
  public static FileSurvey forEachRecord(
      Configuration hadoop, String fileUri, Consumer<WaveformRecord> action) throws IOException {
    return walk(hadoop, fileUri, action);
  }

  private static FileSurvey walk(
      Configuration hadoop, String fileUri, @Nullable Consumer<WaveformRecord> action)
      throws IOException {
    try (WaveformFile file = WaveformFile.open(hadoop, fileUri)) {
      if (file.length() == 0) {
        return unusable(fileUri, 0, "the file is empty");
      }
      Optional<WaveformFormat> format = WaveformFormats.detect(file);
      if (format.isEmpty()) {
        String known = String.join(", ", WaveformFormats.names());
        return unusable(fileUri, 0, "not in a known waveform format (" + known + ")");
      }
      return gather(
          fileUri, format.get().name(), format.get().open(file, 0, file.length()), action);
    } catch (IOException e) {
      return unusable(fileUri, 0, WaveformFile.problemOrRethrow(e));
    }
  }

  private static FileSurvey gather(
      String file, String format, RecordCursor cursor, @Nullable Consumer<WaveformRecord> action)
      throws IOException {
    Map<Slot, List<Growing>> slots = new LinkedHashMap<>();
    Growing current = null;
    for (RecordHeader header = cursor.next(); header != null; header = cursor.next()) {
      if (current == null || !current.accepts(header)) {
        current = extentFor(header, slots);
      }
      current.add(header);
      if (action != null) {
        action.accept(cursor.load(header));
      }
    }
    if (slots.isEmpty()) {
      return unusable(file, cursor.damagedRecords(), "no readable record holds samples");
    }
    List<Extent> extents =
        slots.values().stream().flatMap(List::stream).map(e -> e.finish(file, format)).toList();
    return new FileSurvey(file, extents, cursor.damagedRecords(), null);
  }

  private static Growing extentFor(RecordHeader header, Map<Slot, List<Growing>> slots) {
    Slot slot = new Slot(header.channel(), Extent.bucketOf(header.startNanos()));
    List<Growing> rates = slots.computeIfAbsent(slot, unused -> new ArrayList<>());
    for (Growing extent : rates) {
      if (extent.accepts(header)) {
        return extent;
      }
    }
    Growing extent = new Growing(header);
    rates.add(extent);
    return extent;
  }

  private static FileSurvey unusable(String file, int damagedRecords, String problem) {
    return new FileSurvey(file, List.of(), damagedRecords, problem);
  }

  private record Slot(ChannelId channel, long bucket) {}

  /** An extent whose records are still arriving, in file order. */
  private static final class Growing {
    private final RecordHeader first;
    private long startNanos = Long.MAX_VALUE;
    private long endNanos = Long.MIN_VALUE;
    private long endOffset;

    Growing(RecordHeader first) {
      this.first = first;
    }

    boolean accepts(RecordHeader header) {
      return header.channel().equals(first.channel())
          && Extent.bucketOf(header.startNanos()) == Extent.bucketOf(first.startNanos())
          && Extent.sameRate(first.rateHz(), header.rateHz());
    }

    void add(RecordHeader header) {
      startNanos = Math.min(startNanos, header.startNanos());
      endNanos = Math.max(endNanos, header.endNanos());
      endOffset = header.offset() + header.length();
    }

    Extent finish(String file, String format) {
      return new Extent(
          file,
          format,
          first.channel().toString(),
          Instant.EPOCH.plusNanos(startNanos),
          Instant.EPOCH.plusNanos(endNanos),
          first.rateHz(),
          first.offset(),
          endOffset - first.offset(),
          first.latitude(),
          first.longitude());
    }
  }
}
