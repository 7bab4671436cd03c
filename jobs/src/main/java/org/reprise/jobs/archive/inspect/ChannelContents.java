package org.reprise.jobs.archive.inspect;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.archive.waveform.DamagedRecordException;
import org.reprise.jobs.archive.waveform.WaveformRecord;
import org.reprise.jobs.platform.console.Words;

/** Adds up one channel's records, in one file or in many. */
final class ChannelContents {
  /**
   * A channel of one file, as JSON gives it.
   *
   * @param sampleRateHz the first record's
   * @param samples all of them, before any overlap is removed
   * @param mean of the finite samples; null if there are none
   */
  record Row(
      String file,
      String channel,
      Instant start,
      double sampleRateHz,
      long samples,
      @Nullable Double mean,
      int gaps,
      String kind,
      Instant end,
      double gapS,
      double overlapS,
      int undecodableRecords) {}

  private final List<TimeSpan> spans = new ArrayList<>();
  private final Set<Double> ratesHz = new LinkedHashSet<>();
  private final Set<String> doubts = new TreeSet<>();
  private int files = 1;
  private long samples;
  private long finite;
  private double sum;
  private int undecodable;

  void add(WaveformRecord record, boolean decode) {
    ratesHz.add(record.rateHz());
    TimeSpan span = new TimeSpan(record.startNanos(), record.endNanos());
    int last = spans.size() - 1;
    if (last >= 0 && Math.abs(span.fromNanos() - spans.get(last).toNanos()) <= toleranceNanos()) {
      spans.set(last, spans.get(last).union(span));
    } else {
      spans.add(span);
    }
    try {
      for (double sample : decode ? record.decode() : new double[0]) {
        if (Double.isFinite(sample)) {
          sum += sample;
          finite++;
        }
      }
      samples += record.sampleCount();
      if (decode) {
        record.doubt().ifPresent(doubts::add);
      }
    } catch (DamagedRecordException e) {
      undecodable++;
    }
  }

  Set<String> doubts() {
    return doubts;
  }

  ChannelContents plus(ChannelContents other) {
    spans.addAll(other.spans);
    ratesHz.addAll(other.ratesHz);
    files += other.files;
    samples += other.samples;
    return this;
  }

  private long toleranceNanos() {
    return TimeSpan.nanos(0.5 / ratesHz.iterator().next());
  }

  Row row(String file, ChannelId channel) {
    List<TimeSpan> covered = TimeSpan.merged(spans);
    double[] gaps =
        IntStream.range(1, covered.size())
            .mapToLong(i -> covered.get(i).fromNanos() - covered.get(i - 1).toNanos())
            .filter(nanos -> nanos > toleranceNanos())
            .mapToDouble(nanos -> nanos / 1e9)
            .toArray();
    TimeSpan all = spans.stream().reduce(TimeSpan::union).orElseThrow();
    double overlap =
        Math.rint(
                1e6
                    * (spans.stream().mapToDouble(TimeSpan::seconds).sum()
                        - TimeSpan.coveredSeconds(covered)))
            / 1e6;
    return new Row(
        file,
        channel.toString(),
        Times.ofNanos(all.fromNanos()),
        ratesHz.iterator().next(),
        samples,
        finite == 0 ? null : sum / finite,
        gaps.length,
        "waveform",
        Times.ofNanos(all.toNanos()),
        Arrays.stream(gaps).sum(),
        overlap,
        undecodable);
  }

  static final List<String> HEADINGS =
      List.of("channel", "start", "end", "Hz", "samples", "gaps", "missing", "overlap", "files");

  List<String> cells(ChannelId channel) {
    Row row = row("", channel);
    return List.of(
        row.channel(),
        Times.format(row.start()),
        Times.format(row.end()),
        Words.some(
            ratesHz.stream()
                .sorted()
                .map(rate -> Words.plain(Math.rint(rate * 1e4) / 1e4))
                .distinct()
                .toList()),
        Long.toString(samples),
        Integer.toString(row.gaps()),
        row.gaps() == 0 ? "" : Words.duration(row.gapS()),
        row.overlapS() > 0 ? Words.duration(row.overlapS()) : "",
        Integer.toString(files));
  }
}
