package org.reprise.jobs.archive.index;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Lookalikes;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.waveform.FileFault;
import org.reprise.jobs.archive.waveform.GzipSource;
import org.reprise.jobs.archive.waveform.RecordCursor;
import org.reprise.jobs.archive.waveform.RecordHeader;
import org.reprise.jobs.archive.waveform.WaveformFormat;
import org.reprise.jobs.archive.waveform.WaveformFormats;
import org.reprise.jobs.archive.waveform.WaveformRecord;

/** Finds a file's extents in one pass over its headers. */
public final class FileSurveys {
  /** An extent is at most two hours of a channel, so this is over 200 channel-years. */
  private static final int MAX_EXTENTS = 1_000_000;

  /** Of one channel within two hours. */
  private static final int MAX_RATES_AND_GAINS = 1000;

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
    try (WaveformContent content =
        WaveformContent.open(hadoop, fileUri, new WaveformContent.Inflations())) {
      if (GzipSource.recognises(content)) {
        return unusable(fileUri, "the file is gzipped twice, or its gzip header is damaged");
      }
      Optional<WaveformFormat> format = WaveformFormats.detect(content);
      if (format.isEmpty()) {
        return unusable(fileUri, whyUnknown(fileUri, content));
      }
      if (content.isCorrupt() && !format.get().findsRecordsAfterDamage()) {
        return unusable(fileUri, WaveformContent.CORRUPT_GZIP);
      }
      return gather(fileUri, format.get(), content, action);
    } catch (IOException e) {
      return unusable(fileUri, WaveformFile.problemOrRethrow(e));
    }
  }

  private static String whyUnknown(String file, WaveformContent content) throws IOException {
    String problem = content.problem();
    if (problem != null) {
      return problem;
    }
    if (content.length() == 0) {
      return "the file is empty";
    }
    if (file.endsWith(".w") || file.endsWith(".w.gz")) {
      return "bare samples, by its name; they are read through the wfdisc that points to them";
    }
    byte[] head = new byte[(int) Math.min(2000, content.length())];
    content.readFully(0, head, 0, head.length);
    return Lookalikes.of(new String(head, StandardCharsets.ISO_8859_1))
            .map(kind -> "seems to be " + kind + ", which is ")
            .orElse("")
        + "not in a known waveform format ("
        + String.join(", ", WaveformFormats.names())
        + ")";
  }

  private static FileSurvey gather(
      String file,
      WaveformFormat format,
      WaveformContent content,
      @Nullable Consumer<WaveformRecord> action)
      throws IOException {
    RecordCursor cursor = format.open(content, 0, content.length());
    int extentCount = 0;
    Map<Slot, List<Growing>> slots = new LinkedHashMap<>();
    Growing current = null;
    for (RecordHeader header = cursor.next(); header != null; header = cursor.next()) {
      if (current == null || !current.accepts(header)) {
        current = extentFor(header, slots);
        if (current.isEmpty() && ++extentCount > MAX_EXTENTS) {
          return unusable(
              file, "more than " + MAX_EXTENTS + " channel stretches in one file; split it");
        }
      }
      current.add(header);
      if (action != null) {
        action.accept(cursor.load(header));
      }
    }
    String problem = content.problem() != null ? content.problem() : cursor.problem();
    if (problem == null && slots.isEmpty() && cursor.damagedRecords() > 0) {
      problem = "no readable record holds samples";
    }
    List<Extent> extents =
        slots.values().stream()
            .flatMap(List::stream)
            .map(e -> e.finish(file, format.name()))
            .toList();
    return new FileSurvey(file, extents, cursor.damagedRecords(), problem, content.sampleFiles());
  }

  private static Growing extentFor(RecordHeader header, Map<Slot, List<Growing>> slots)
      throws FileFault {
    Slot slot = new Slot(header.channel(), Extent.bucketOf(header.startNanos()));
    List<Growing> rates = slots.computeIfAbsent(slot, unused -> new ArrayList<>());
    for (Growing extent : rates) {
      if (extent.accepts(header)) {
        return extent;
      }
    }
    if (rates.size() == MAX_RATES_AND_GAINS) {
      throw new FileFault(
          header.channel() + " has over " + MAX_RATES_AND_GAINS + " rates or gains in two hours");
    }
    Growing extent = new Growing(header);
    rates.add(extent);
    return extent;
  }

  private static FileSurvey unusable(String file, String problem) {
    return new FileSurvey(file, List.of(), 0, problem, List.of());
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

    boolean isEmpty() {
      return endOffset == 0;
    }

    boolean accepts(RecordHeader header) {
      return header.channel().equals(first.channel())
          && Extent.bucketOf(header.startNanos()) == Extent.bucketOf(first.startNanos())
          && Extent.sameRate(first.rateHz(), header.rateHz())
          && Objects.equals(first.gain(), header.gain())
          && Objects.equals(first.instrument(), header.instrument());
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
          first.longitude(),
          first.elevationM(),
          first.gain(),
          first.instrument());
    }
  }
}
