package org.reprise.jobs.demo.synthetic;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.waveform.MiniSeedWriter;

/** One channel's files in the SeisComP Data Structure (SDS), cut at midnight UTC. */
final class DayFiles {
  private static final int RECORD_BYTES = 4096;

  private DayFiles() {}

  static void write(
      Path root, Sensor sensor, List<RecordedPeriod> runs, Function<RecordedPeriod, int[]> samples)
      throws IOException {
    for (Map.Entry<Instant, List<RecordedPeriod>> day : byDay(runs).entrySet()) {
      Path file = pathOf(root, sensor.id(), LocalDate.ofInstant(day.getKey(), ZoneOffset.UTC));
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
        for (RecordedPeriod run : day.getValue()) {
          Instant start = sensor.timeOf(sensor.indexAt(run.from()));
          long startNanos = ChronoUnit.NANOS.between(Instant.EPOCH, start);
          MiniSeedWriter.write(
              out, sensor.id(), startNanos, sensor.rateHz(), samples.apply(run), RECORD_BYTES);
        }
      }
    }
  }

  private static Map<Instant, List<RecordedPeriod>> byDay(List<RecordedPeriod> runs) {
    Map<Instant, List<RecordedPeriod>> days = new TreeMap<>();
    for (RecordedPeriod run : runs) {
      Instant day = run.from().truncatedTo(ChronoUnit.DAYS);
      while (day.isBefore(run.to())) {
        Instant next = day.plus(1, ChronoUnit.DAYS);
        days.computeIfAbsent(day, unused -> new ArrayList<>()).add(run.within(day, next));
        day = next;
      }
    }
    return days;
  }

  /** YEAR/NET/STA/CHA.D/NET.STA.LOC.CHA.D.YEAR.DAY, with its folders made. */
  private static Path pathOf(Path root, ChannelId id, LocalDate day) throws IOException {
    Path folder =
        root.resolve(Integer.toString(day.getYear()))
            .resolve(id.network())
            .resolve(id.station())
            .resolve(id.channel() + ".D");
    return Files.createDirectories(folder)
        .resolve(String.format(Locale.ROOT, "%s.D.%d.%03d", id, day.getYear(), day.getDayOfYear()));
  }
}
