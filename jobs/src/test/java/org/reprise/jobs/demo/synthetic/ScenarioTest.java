package org.reprise.jobs.demo.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.station.StationFiles;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.ExtentReader;
import org.reprise.jobs.archive.index.FileSurveys;
import org.reprise.jobs.archive.waveform.WaveformRecord;

class ScenarioTest {
  private static final Instant START = Instant.parse("2023-12-31T23:50:00Z");
  private static final GeoPoint CENTRE = new GeoPoint(10, 30);
  private static final ChannelId A1 = ChannelId.parse("XX.A1..BHZ");
  private static final ChannelId A2 = ChannelId.parse("XX.A2..BHZ");

  /** Ten degrees due south, and so loud that the noise does not count. */
  private static final Source MASTER =
      Source.of(new CatalogEvent("M,1", START, new GeoPoint(0, 30), 0, 6.0), 1e4);

  private final Scenario scenario = scenario(1);

  @Test
  void noiseFollowsTheSeedAndIsMostlyUncorrelated() {
    int[] noise = scenario.samples(A1);
    assertThat(noise).hasSize(48_000).isEqualTo(scenario(1).samples(A1));
    assertThat(correlation(noise, scenario(2).samples(A1))).isCloseTo(0, within(0.03));
    assertThat(correlation(noise, scenario.samples(A2))).isCloseTo(0.05, within(0.03));
  }

  @Test
  void aRepeatHasItsMastersWaveformAtTheStatedSize() {
    Source repeat = MASTER.repeat("R", START.plusSeconds(300), 5);
    Source unlike = MASTER.repeat("U", START.plusSeconds(600), 5).similarity(0.6);
    double noiseRms = rms(scenario.samples(A1));
    scenario.master(MASTER).event(repeat).event(unlike);

    assertThat(rms(signal(A1, repeat)) / noiseRms).isCloseTo(1000, within(30.0));
    assertThat(correlation(signal(A1, MASTER), signal(A1, repeat))).isGreaterThan(0.9999);
    assertThat(correlation(signal(A1, MASTER), signal(A1, unlike))).isCloseTo(0.6, within(0.15));
  }

  @Test
  void pArrivesAtTheAk135Time() {
    int[] samples = scenario.master(MASTER).samples(A1);
    int onset =
        IntStream.range(0, 48_000)
            .filter(i -> samples[i] > 1000 || samples[i] < -1000)
            .findFirst()
            .orElseThrow();
    // ObsPy's ak135 gives 144.90 s at 10 degrees from a surface source.
    assertThat(onset / 40.0).isCloseTo(144.90, within(0.06));
  }

  @Test
  void aDelayOfHalfASampleIsExact() {
    Source late = MASTER.repeat("R", START.plusSeconds(300).plusNanos(12_500_000), 6);
    int[] samples = scenario.master(MASTER).event(late).samples(A1);
    // The repeat should be the master interpolated by a windowed sinc, 12,000.5 samples later.
    int[] expected = new int[400];
    for (int i = 0; i < expected.length; i++) {
      double sum = 0;
      for (int k = -20; k < 20; k++) {
        double x = Math.PI * (k + 0.5);
        sum += samples[5800 + i + k] * Math.sin(x) / x * Math.pow(Math.cos(x / 40), 2);
      }
      expected[i] = (int) sum;
    }
    assertThat(correlation(expected, Arrays.copyOfRange(samples, 17_800, 18_200)))
        .isGreaterThan(0.99999);
  }

  @Test
  void aPlaneWaveFromTheSourcesDirectionIsTheSource() {
    Scenario decoyed = scenario(1).planeWave(scenario.decoyOf(MASTER, "A", 0));
    scenario.master(MASTER);
    for (ChannelId channel : scenario.channels()) {
      assertThat(correlation(scenario.samples(channel), decoyed.samples(channel)))
          .isGreaterThan(0.999);
    }
    PlaneWave turned = scenario.decoyOf(MASTER, "A", 0.1232);
    assertThat(turned.backAzimuthDeg()).isCloseTo(180 + 60, within(0.5));
  }

  @Test
  void aWaveFromBelowIsMostlyCoherent() {
    scenario.planeWave(PlaneWave.of("A", START.plusSeconds(60), 0, 0, 1e3));
    assertThat(correlation(scenario.samples(A1), scenario.samples(A2))).isBetween(0.6, 0.9);
  }

  @Test
  void dayFilesHoldTheSamplesLessTheGap(@TempDir Path folder) throws Exception {
    scenario.master(MASTER.repeat("R", START.plusSeconds(450), 6)); // its P crosses New Year
    scenario.gap("A1", START.plusSeconds(10), Duration.ofSeconds(5));
    Path root = scenario.write(folder).waveforms();
    Configuration hadoop = new Configuration();
    List<Extent> extents = new ArrayList<>();
    for (String file :
        List.of(
            "2023/XX/A1/BHZ.D/XX.A1..BHZ.D.2023.365", "2024/XX/A1/BHZ.D/XX.A1..BHZ.D.2024.001")) {
      extents.addAll(FileSurveys.survey(hadoop, root.resolve(file).toUri().toString()).extents());
    }

    double[] placed = new double[48_000];
    for (WaveformRecord record :
        new ExtentReader(hadoop, extents).read(0, Long.MAX_VALUE).get(A1)) {
      long at = Duration.between(START, Instant.EPOCH.plusNanos(record.startNanos())).toMillis();
      System.arraycopy(record.decode(), 0, placed, (int) (at / 25), record.sampleCount());
    }

    double[] expected = doubles(scenario.samples(A1));
    Arrays.fill(expected, 400, 600, 0);
    assertThat(placed).isEqualTo(expected);
  }

  @Test
  void metadataDescribesTheScenario(@TempDir Path folder) throws Exception {
    scenario.threeComponent("T", new GeoPoint(0, 20), 100).station("L", new GeoPoint(5, 5), 20);
    SyntheticArchive archive = scenario.master(MASTER).write(folder);

    Inventory inventory = Inventory.of(StationFiles.read(InputFile.of(archive.stations())));
    assertThat(scenario.channels()).hasSize(13).contains(ChannelId.parse("XX.T..HHE"));
    for (ChannelId id : scenario.channels()) {
      double gain = inventory.gain(id, START).orElseThrow().countsPerUnit();
      double noiseRms = rms(scenario.samples(id, START.plusSeconds(600), START.plusSeconds(1200)));
      assertThat(noiseRms / gain).isCloseTo(1e-7, within(4e-9));
      assertThat(inventory.position(id, START).orElseThrow().distanceKm(scenario.position(id)))
          .isLessThan(1e-4);
    }
    assertThat(CatalogFiles.read(InputFile.of(archive.masters())).events())
        .containsExactly(MASTER.event());
    assertThat(Files.readString(archive.settings())).startsWith("[arrays]\nA = [\"A1\", \"A2\", ");
  }

  @Test
  void anArrayHasItsAperture() {
    List<GeoPoint> sites = Rings.layOut(CENTRE, 25, 3);
    double widest =
        sites.stream()
            .flatMapToDouble(a -> sites.stream().mapToDouble(a::distanceKm))
            .max()
            .orElse(0);
    assertThat(sites).hasSize(25).doesNotHaveDuplicates();
    assertThat(widest).isCloseTo(3, within(1e-6));
  }

  @Test
  void refusesNamesItCannotUse() {
    assertThatIllegalArgumentException().isThrownBy(() -> scenario.station("../X", CENTRE, 40));
    assertThatIllegalArgumentException().isThrownBy(() -> scenario.station("A1", CENTRE, 40));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scenario.gap("B", START, Duration.ofSeconds(1)));
  }

  private static Scenario scenario(long seed) {
    return new Scenario(seed, START, Duration.ofMinutes(20)).array("A", CENTRE, 9, 3, 40);
  }

  private int[] signal(ChannelId channel, Source source) {
    Instant onset = scenario.onset(source, "A");
    return scenario.samples(channel, onset, onset.plusSeconds(10));
  }

  private static double correlation(int[] a, int[] b) {
    return new PearsonsCorrelation().correlation(doubles(a), doubles(b));
  }

  private static double rms(int[] samples) {
    return Math.sqrt(Arrays.stream(doubles(samples)).map(x -> x * x).average().orElseThrow());
  }

  private static double[] doubles(int[] samples) {
    return Arrays.stream(samples).asDoubleStream().toArray();
  }
}
