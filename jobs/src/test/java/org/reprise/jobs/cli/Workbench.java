package org.reprise.jobs.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.TimeSpan;
import org.reprise.jobs.synthetic.Scenario;
import org.reprise.jobs.synthetic.Source;
import org.reprise.jobs.waveform.MiniSeedWriter;

/** One array's samples in memory, to be spoilt, written as files in any way, and scanned. */
final class Workbench {
  static final Instant START = Instant.parse("2020-12-31T23:45:00Z");
  static final int SECONDS = 1800;
  static final Source MASTER =
      Source.of(new CatalogEvent("M", START.plusSeconds(60), new GeoPoint(60, 10), 5, 3.0), 50);

  /** The second repeat's window lies across New Year. */
  static final List<Source> REPEATS =
      List.of(
          MASTER.repeat("R1", START.plusMillis(500_010), 2.0),
          MASTER.repeat("R2", START.plusMillis(850_020), 2.0),
          MASTER.repeat("R3", START.plusMillis(1_400_000), 2.0));

  final Scenario scenario;
  final List<ChannelId> channels;
  final Path waveforms;
  final List<String> stationLines = new ArrayList<>();
  private final Path folder;
  private int files;

  Workbench(Path folder, double rateHz) throws IOException {
    this.folder = folder;
    this.waveforms = Files.createDirectories(folder.resolve("waveforms"));
    this.scenario =
        new Scenario(5, START, Duration.ofSeconds(SECONDS))
            .array("AR", new GeoPoint(63, 10), 5, 3, rateHz)
            .master(MASTER);
    REPEATS.forEach(scenario::event);
    this.channels = scenario.channels();
    channels.forEach(id -> stationLines.add(epoch(id, id, 1e9, "2000-01-01", "")));
  }

  /** A line of FDSN text for a sensor that stands where one of the array's does. */
  String epoch(ChannelId id, ChannelId at, double gain, String start, String end) {
    GeoPoint site = scenario.position(at);
    return String.join(
        "|",
        id.network(),
        id.station(),
        id.location(),
        id.channel(),
        "" + site.latitudeDeg(),
        "" + site.longitudeDeg(),
        "0",
        "0",
        "0",
        "-90",
        "",
        "" + gain,
        "1",
        "M/S",
        "40",
        start,
        end);
  }

  static long nanosAt(double seconds) {
    return Times.nanos(START) + TimeSpan.nanos(seconds);
  }

  Path file(byte[] content) throws IOException {
    return Files.write(waveforms.resolve("file" + files++), content);
  }

  static byte[] miniSeed(
      ChannelId id, double startSeconds, double rateHz, int[] samples, int recordBytes)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    MiniSeedWriter.write(out, id, nanosAt(startSeconds), rateHz, samples, recordBytes);
    return out.toByteArray();
  }

  /** Writes the part of a channel at 40 Hz between two sample numbers. */
  Path write(ChannelId id, int[] samples, int from, int to) throws IOException {
    return file(miniSeed(id, from / 40.0, 40, Arrays.copyOfRange(samples, from, to), 512));
  }

  /** Writes every channel whole, after a change to its samples. */
  Workbench writeAll(ObjIntConsumer<int[]> spoil) throws IOException {
    for (int c = 0; c < channels.size(); c++) {
      int[] samples = scenario.samples(channels.get(c));
      spoil.accept(samples, c);
      write(channels.get(c), samples, 0, samples.length);
    }
    return this;
  }

  /** A SAC file at 40 Hz whose reference time is the start of the span. */
  static byte[] sac(ChannelId id, int firstSample, double[] samples, ByteOrder order) {
    ByteBuffer sac = ByteBuffer.allocate(632 + 4 * samples.length).order(order);
    IntStream.range(0, 70).forEach(i -> sac.putFloat(-12345));
    IntStream.range(0, 40).forEach(i -> sac.putInt(-12345));
    sac.put("-12345  ".repeat(24).getBytes(StandardCharsets.US_ASCII));
    Arrays.stream(samples).forEach(sample -> sac.putFloat((float) sample));
    sac.putFloat(0, 0.025f).putFloat(20, firstSample / 40f);
    int[] integers = {2020, 366, 23, 45, 0, 0, 6, -12345, -12345, samples.length};
    IntStream.range(0, integers.length).forEach(i -> sac.putInt(280 + 4 * i, integers[i]));
    sac.putInt(340, 1).putInt(420, 1);
    Map.of(440, id.station(), 600, id.channel(), 608, id.network())
        .forEach(
            (at, code) -> sac.put(at, "%-8s".formatted(code).getBytes(StandardCharsets.US_ASCII)));
    return sac.array();
  }

  List<Object> inputs() throws IOException {
    Path catalog =
        Files.writeString(
            folder.resolve("masters.csv"),
            "id,time,latitude,longitude,depth,mag\nM," + MASTER.event().time() + ",60,10,5,3\n");
    Path stations =
        Files.writeString(
            folder.resolve("stations.txt"),
            "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|SensorDescription|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime\n"
                + String.join("\n", stationLines)
                + "\n");
    return List.of(
        "--archive",
        waveforms,
        "--stations",
        stations,
        "--catalog",
        catalog,
        "--set",
        "band=[{low_hz=2,high_hz=4,length_s=10}]",
        "--set",
        "associate.min_stations=1");
  }

  Cli scan(Object... more) throws IOException {
    return Cli.ok(
        "scan",
        inputs(),
        "--set",
        "arrays.AR=AR1,AR2,AR3,AR4,AR5",
        "--set",
        "detect.min_cc=0.5",
        "--out",
        tables().run(),
        Arrays.asList(more));
  }

  Tables tables() {
    return new Tables(folder.resolve("run"));
  }

  Tables scanned(Object... more) throws IOException {
    scan(more);
    return tables();
  }
}
