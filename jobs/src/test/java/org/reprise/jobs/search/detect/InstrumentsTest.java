package org.reprise.jobs.search.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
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
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.NamedColumns;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.station.StationFiles;
import org.reprise.jobs.archive.index.Metadata;
import org.reprise.jobs.archive.waveform.MiniSeedWriter;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * One station records a master in its first two minutes, and a repeat of half the size after a
 * change.
 */
class InstrumentsTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final Instant CHANGE = START.plusSeconds(120);
  private static final int RATE_HZ = 40;
  private static final int HALF = 120 * RATE_HZ;

  @TempDir Path folder;

  /** East, north or up. */
  private static double[] ground(int axis, boolean later) {
    Random noise = new Random(10 + axis + (later ? 3 : 0));
    Random signal = new Random(axis);
    double[] x = noise.doubles(HALF, -20, 20).toArray();
    for (int i = 0; i < 10 * RATE_HZ; i++) {
      x[70 * RATE_HZ + i] += (later ? 5000 : 10_000) * signal.nextGaussian() * Math.exp(-i / 100.0);
    }
    return x;
  }

  private static double[] along(double azimuthDeg, double dipDeg, boolean later) {
    double level = Math.cos(Math.toRadians(dipDeg));
    double[] east = ground(0, later);
    double[] north = ground(1, later);
    double[] up = ground(2, later);
    return IntStream.range(0, HALF)
        .mapToDouble(
            i ->
                level
                        * (Math.sin(Math.toRadians(azimuthDeg)) * east[i]
                            + Math.cos(Math.toRadians(azimuthDeg)) * north[i])
                    - Math.sin(Math.toRadians(dipDeg)) * up[i])
        .toArray();
  }

  private Path waveform(String name) throws IOException {
    return Files.createDirectories(folder.resolve("wf")).resolve(name);
  }

  private void miniSeed(String id, boolean later, double[] x) throws IOException {
    try (OutputStream out = Files.newOutputStream(waveform(id + later))) {
      MiniSeedWriter.write(
          out,
          ChannelId.parse(id),
          Times.nanos(later ? CHANGE : START),
          RATE_HZ,
          Arrays.stream(x).mapToInt(v -> (int) Math.rint(v)).toArray(),
          512);
    }
  }

  private Cli scan(boolean whiten, Object... more) throws IOException {
    return Cli.ok(
        "scan",
        "--archive",
        folder.resolve("wf"),
        "--out",
        folder.resolve("run"),
        "--catalog",
        Files.writeString(
            folder.resolve("masters.csv"),
            "id,time,lat,lon,depth,mag\nM,2020-01-01T00:01:05,60.2,10,5,2\n"),
        "--picks",
        Files.writeString(
            folder.resolve("picks.csv"),
            "event,station,phase,time\nM,a,P,2020-01-01T00:01:10\nM,YY.GONE,P,2020-01-01T00:01:10\n"),
        "--set",
        "band=[{low_hz=0.8,high_hz=4,lead_s=2,length_s=10,whiten=" + whiten + "}]",
        Stream.of(
                "associate.min_stations=1",
                "detect.trigger=mad",
                "detect.min_cc=0.7",
                "detect.min_snr=3")
            .map(key -> "--set=" + key)
            .toList(),
        Arrays.asList(more));
  }

  private void assertRepeatFound(int channels) {
    assertThat(new Tables(folder.resolve("run")).arrivals())
        .filteredOn(arrival -> arrival.arrivalTime().isAfter(CHANGE))
        .singleElement()
        .satisfies(
            arrival -> {
              assertThat(arrival.cc()).isGreaterThan(0.98);
              assertThat(arrival.nChannels()).isEqualTo(channels);
              assertThat(arrival.rm()).isCloseTo(Math.log10(0.5), within(0.02));
              assertThat(Duration.between(CHANGE.plusSeconds(70), arrival.arrivalTime()).abs())
                  .isLessThan(Duration.ofMillis(5));
            });
  }

  @Test
  void northAndEastBecomeOneAndTwoInFdsnText() throws IOException {
    StringBuilder text =
        new StringBuilder(
            "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Azimuth|Dip|Scale|ScaleUnits|StartTime|EndTime\n");
    record Channel(String code, boolean later, double azimuth, double dip, double scale) {}
    for (Channel c :
        List.of(
            new Channel("HHZ", false, 0, -90, 1),
            new Channel("HHN", false, 0, 0, 1),
            new Channel("HHE", false, 90, 0, 3),
            new Channel("HHZ", true, 0, -90, -2),
            new Channel("HH1", true, 137, 0, 1),
            new Channel("HH2", true, 227, 0, 1))) {
      miniSeed(
          "XX.A.." + c.code,
          c.later,
          Arrays.stream(along(c.azimuth, c.dip, c.later)).map(v -> v * c.scale).toArray());
      text.append(
          "XX|A||%s|60|%s|0|%s|%s|%se9|m/s|%s|%s\n"
              .formatted(
                  c.code,
                  c.later ? 10.005 : 10,
                  c.azimuth,
                  c.dip,
                  c.scale,
                  c.later ? CHANGE : START,
                  c.later ? "" : CHANGE));
    }
    miniSeed("XX.A..HDF", false, ground(5, false));
    assertThat(
            scan(true, "--stations", Files.writeString(folder.resolve("stations.txt"), text)).out())
        .contains(
            "not recording ground motion: XX.A..HDF",
            "match no station of the archive: YY.GONE (1)",
            "sites that moved",
            "without poles and zeros");
    assertRepeatFound(3);
  }

  @Test
  void sacFilesWithoutComponentNamesGoByTheirAngles() throws IOException {
    for (boolean later : new boolean[] {false, true}) {
      for (double[] angles :
          later
              ? new double[][] {{0, 180}, {250, 90}, {340, 90}}
              : new double[][] {{0, 0}, {20, 90}, {110, 90}}) {
        ByteBuffer sac = ByteBuffer.allocate(632 + 4 * HALF).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, 70).forEach(word -> sac.putFloat(-12345));
        IntStream.range(0, 40).forEach(word -> sac.putInt(-12345));
        sac.put(("A       " + "-12345  ".repeat(23)).getBytes(StandardCharsets.US_ASCII));
        Arrays.stream(along(angles[0], angles[1] - 90, later))
            .forEach(v -> sac.putFloat((float) v));
        sac.putFloat(0, 1f / RATE_HZ)
            .putFloat(20, later ? 120 : 0)
            .putFloat(124, 60)
            .putFloat(128, 10);
        sac.putFloat(228, (float) angles[0]).putFloat(232, (float) angles[1]);
        sac.putInt(280, 2020).putInt(304, 6).putInt(316, HALF);
        Files.write(waveform(later + Arrays.toString(angles)), sac.array());
      }
    }
    scan(false);
    assertRepeatFound(3);
  }

  @Test
  void aSitechanTableTurnsAChannelFromOneDayToTheNext() throws IOException {
    Path tables = Files.createDirectories(folder.resolve("css"));
    Files.writeString(
        tables.resolve("site"),
        "A    2000001       -1   60.0000   10.0000    0.4030 x  ss   A      0.0000    0.0000 -\n");
    Files.writeString(
        tables.resolve("sitechan"),
        "A sz 2000001 1 2019365 n 0.0000 -1.0 0.0 x\nA sz 2020001 2 -1 n 0.0000 -1.0 180.0 x\n");
    PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
    Inventory inventory =
        Inventory.of(
            Metadata.read(
                    Storage.create(),
                    Location.of(tables),
                    NamedColumns.NONE,
                    new Console(quiet, quiet, false))
                .epochs());
    ChannelId id = ChannelId.parse(".A..sz");
    assertThat(
            Stream.of(START.minusSeconds(1), START)
                .map(time -> inventory.instrument(id, time).direction(id).orElseThrow().getZ()))
        .containsExactly(1.0, -1.0);
  }

  /** A short-period sensor at Bergen, and the broadband one that followed it. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRealShortPeriodSensorBecomesABroadbandOne(boolean whiten) throws IOException {
    String real = Files.readString(SharedData.path("nnsn/stations/BER.xml"));
    List<String> channels = new ArrayList<>();
    for (boolean later : new boolean[] {false, true}) {
      String code = later ? "BHZ" : "SHZ";
      String element =
          Pattern.compile("(?s)<Channel .*?</Channel>")
              .matcher(real)
              .results()
              .map(MatchResult::group)
              .filter(
                  text ->
                      text.contains("code=\"" + code)
                          && text.contains("startDate=\"" + (later ? "2004-01-01" : "1997-03-15")))
              .findFirst()
              .orElseThrow();
      channels.add(
          element.replaceFirst(
              "<Channel [^>]*>",
              "<Channel code='%s' locationCode='' startDate='%s' endDate='%s'>"
                  .formatted(
                      code, later ? CHANGE : START, later ? CHANGE.plusSeconds(999) : CHANGE)));
    }
    Path xml =
        Files.writeString(
            folder.resolve("stations.xml"),
            "<FDSNStationXML><Network code='XX'><Station code='A'><Latitude>60</Latitude><Longitude>10</Longitude>"
                + String.join("", channels)
                + "</Station></Network></FDSNStationXML>");
    List<ChannelEpoch> epochs = StationFiles.read(InputFile.of(xml)).subList(1, 3);
    // ObsPy's evalresp at 3 Hz, over the sensitivity.
    assertThat(
            epochs.get(0).instrument().response().at(3).subtract(new Complex(1.213, -0.504)).abs())
        .isLessThan(0.003);
    assertThat(epochs.get(1).instrument().response().at(3).subtract(new Complex(1, 0.004)).abs())
        .isLessThan(0.003);
    for (ChannelEpoch epoch : epochs) {
      boolean later = epoch.start().equals(CHANGE);
      double[] x = ground(2, later);
      DoubleFFT_1D fft = new DoubleFFT_1D(HALF);
      fft.realForward(x);
      for (int bin = 0; bin < HALF / 2; bin++) {
        Complex value =
            new Complex(x[2 * bin], x[2 * bin + 1])
                .multiply(epoch.instrument().response().at(bin / 120.0))
                .multiply(epoch.gain().countsPerUnit() / 1e8);
        x[2 * bin] = value.getReal();
        x[2 * bin + 1] = value.getImaginary();
      }
      fft.realInverse(x, true);
      miniSeed(epoch.id().toString(), later, x);
    }
    scan(whiten, "--stations", xml);
    assertRepeatFound(1);
  }
}
