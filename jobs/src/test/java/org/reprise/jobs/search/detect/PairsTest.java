package org.reprise.jobs.search.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.dsp.amplitude.Scaling;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.condition.Packet;
import org.reprise.dsp.condition.Recording;
import org.reprise.dsp.condition.Resampled;
import org.reprise.dsp.condition.Run;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Kernel;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.ExtentReader;
import org.reprise.jobs.archive.index.FileSurveys;
import org.reprise.jobs.archive.waveform.WaveformRecord;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import org.reprise.jobs.search.run.Arrival;

/** Two repeating events with published delays, and coefficients computed directly with SciPy. */
class PairsTest {
  private record Pair(
      String folder,
      String master,
      String repeat,
      String station,
      Instant start,
      double lengthS,
      double lowHz,
      double highHz,
      Instant matchStart,
      double delayS) {}

  private static final Pair BLASTS =
      new Pair(
          "hukkakero",
          "H01",
          "H02",
          "KEV",
          Instant.parse("2007-08-15T08:00:40.011Z"),
          45,
          2,
          8,
          Instant.parse("2007-08-15T12:00:40.261Z"),
          14400.2575);
  private static final Pair TESTS =
      new Pair(
          "dprk",
          "DPRK6",
          "DPRK5",
          "IL01",
          Instant.parse("2017-09-03T03:39:04.649Z"),
          5.5,
          1.5,
          3,
          Instant.parse("2016-09-09T00:39:04.200Z"),
          -31028400.4412);

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void theFilesOwnSamplesGiveTheDirectCoefficients(Kernel kernel) throws Exception {
    assertDirect(BLASTS, kernel, Statistic.STACK, 0.5709, -0.1681);
    assertDirect(BLASTS, kernel, Statistic.JOINT, 0.5938, -0.1681);
    assertDirect(TESTS, kernel, Statistic.STACK, 0.7916, -0.7303);
  }

  @Test
  void aScanGivesThePublishedDelays(@TempDir Path folder) throws IOException {
    Arrival blast = scan(BLASTS, new GeoPoint(67.935, 25.832), folder.resolve("a"));
    assertThat(blast.nChannels()).isEqualTo(3);
    assertThat(blast.rm()).isCloseTo(-0.1681, within(0.01));
    assertThat(blast.slownessSKm()).isNull();
    assertThat(scan(TESTS, new GeoPoint(41.3, 129.08), folder.resolve("b")).cc())
        .isCloseTo(0.7916, within(0.01));
  }

  private static Arrival scan(Pair pair, GeoPoint source, Path folder) throws IOException {
    Files.createDirectories(folder);
    Instant origin = pair.start.minusSeconds(30);
    Path catalog =
        Files.writeString(
            folder.resolve("masters.csv"),
            "id,time,latitude,longitude,depth,mag\nM,"
                + origin
                + ","
                + source.latitudeDeg()
                + ","
                + source.longitudeDeg()
                + ",0,2\n");
    Path picks =
        Files.writeString(
            folder.resolve("picks.csv"),
            "event_id,station,phase,time\nM,"
                + pair.station
                + ",P,"
                + pair.start.plusSeconds(1)
                + "\n");
    Cli.ok(
        "scan",
        "--archive",
        SharedData.path("pairs/" + pair.folder),
        "--catalog",
        catalog,
        "--picks",
        picks,
        "--out",
        folder.resolve("run"),
        "--set",
        "band=[{low_hz="
            + pair.lowHz
            + ",high_hz="
            + pair.highHz
            + ",length_s="
            + pair.lengthS
            + "}]",
        "--set",
        "associate.min_stations=1",
        // On one narrow-band channel STA/LTA reaches only 2.6 for the Korean pair.
        "--set",
        "detect.min_snr=2");
    List<Arrival> arrivals = new Tables(folder.resolve("run")).arrivals();
    ToDoubleFunction<Arrival> delay = a -> Duration.between(origin, a.originTime()).toNanos() / 1e9;
    assertThat(arrivals).anyMatch(a -> Math.abs(delay.applyAsDouble(a)) < 1e-3 && a.cc() > 0.9999);
    Arrival repeat =
        arrivals.stream()
            .filter(a -> Math.abs(delay.applyAsDouble(a)) > 1000)
            .max(Comparator.comparingDouble(Arrival::cc))
            .orElseThrow();
    assertThat(delay.applyAsDouble(repeat)).isCloseTo(pair.delayS, within(0.02));
    return repeat;
  }

  private record Recorded(long startNanos, double rateHz, List<Series> channels) {
    int indexOf(Instant time) {
      return (int) Math.round((Times.nanos(time) - startNanos) * 1e-9 * rateHz);
    }
  }

  private static void assertDirect(
      Pair pair, Kernel kernel, Statistic statistic, double cc, double rm) throws Exception {
    Recorded master = read(pair, pair.master);
    Recorded repeat = read(pair, pair.repeat);
    int length = (int) Math.round(pair.lengthS * master.rateHz);
    float[][] windows =
        master.channels.stream()
            .map(c -> c.window(master.indexOf(pair.start), length))
            .toArray(float[][]::new);
    Wavefield template =
        new Wavefield(
            IntStream.range(0, windows.length).toArray(), new int[windows.length], windows);
    int lag = repeat.indexOf(pair.matchStart);
    Map<Integer, Float> values = new HashMap<>();
    new Correlator(kernel, repeat.channels, template.shape(), statistic)
        .correlate(
            List.of(template),
            (trace, t) ->
                trace
                    .stretches()
                    .forEach(
                        s ->
                            IntStream.range(s.lags().from(), s.lags().to())
                                .forEach(i -> values.put(i, trace.values()[i]))));
    assertThat(values.get(lag))
        .isCloseTo((float) cc, within(1e-4f))
        .isEqualTo(Collections.max(values.values()));
    float[] x = new float[windows.length * length];
    float[] y = new float[x.length];
    for (int c = 0; c < windows.length; c++) {
      System.arraycopy(windows[c], 0, x, c * length, length);
      System.arraycopy(repeat.channels.get(c).samples(), lag, y, c * length, length);
    }
    assertThat(Scaling.of(x, y).orElseThrow().rm()).isCloseTo(rm, within(1e-4));
  }

  private static Recorded read(Pair pair, String event) throws Exception {
    Storage storage = Storage.create();
    List<Series> channels = new ArrayList<>();
    Run run = null;
    for (StoredFile file : storage.list(Location.of(SharedData.path("pairs/" + pair.folder)))) {
      if (file.location().name().startsWith(event)) {
        List<Extent> extents =
            FileSurveys.survey(storage.configuration(), file.location().uri()).extents();
        List<Packet> packets = new ArrayList<>();
        for (WaveformRecord record :
            new ExtentReader(storage.configuration(), extents)
                .read(0, Long.MAX_VALUE)
                .values()
                .iterator()
                .next()) {
          packets.add(new Packet(record.startNanos(), record.rateHz(), record.decode()));
        }
        run = Recording.of(packets).runs().get(0);
        Resampled own =
            new Resampled(
                run.samples(),
                List.of(new Resampled.Stretch(new Span(0, run.samples().length), run.rateHz())));
        channels.add(
            new BandPass(pair.lowHz, pair.highHz, 3, SampleGrid.ofRate(run.rateHz())).apply(own));
      }
    }
    return new Recorded(run.startNanos(), run.rateHz(), channels);
  }
}
