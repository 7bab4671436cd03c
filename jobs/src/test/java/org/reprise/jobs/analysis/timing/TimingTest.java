package org.reprise.jobs.analysis.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.timing.Check;
import org.reprise.catalog.timing.Fault;
import org.reprise.jobs.archive.waveform.MiniSeedWriter;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Swarm;
import org.reprise.jobs.fixtures.Tables;

/** Six arrays for an hour. Faults hold from 1,400 s to 2,600 s, over four of the eleven repeats. */
class TimingTest {
  private static final Instant START = Instant.parse("2021-03-01T00:00:00Z");
  private static final int[] EDGES_S = {0, 1400, 2600, 3700};

  @TempDir Path folder;
  private final Scenario scenario =
      SmallNetwork.stations(START, Duration.ofSeconds(EDGES_S[3]))
          .array("AR", new GeoPoint(56, 14), 9, 3, 40)
          .array("NW", new GeoPoint(64, 2), 3, 3, 40)
          .array("NE", new GeoPoint(63, 19), 3, 3, 40);

  private SyntheticArchive write() throws IOException {
    Source master =
        Source.of(new CatalogEvent("M", START.plusSeconds(60), new GeoPoint(60, 10), 5, 3.0), 40);
    scenario.master(master);
    Random random = new Random(4);
    for (int i = 1; i <= 11; i++) {
      scenario.event(
          master
              .repeat("R" + i, START.plusMillis(60_000 + 300_000L * i + random.nextInt(9000)), 2.2)
              .offsetKm(random.nextGaussian(), random.nextGaussian())
              .similarity(0.95));
    }
    return scenario.write(folder.resolve("in"));
  }

  private void spoil(SyntheticArchive archive, String code, double aheadSeconds, int sign)
      throws IOException {
    ChannelId id = new ChannelId("XX", code, "", "BHZ");
    try (OutputStream out =
        Files.newOutputStream(
            archive.waveforms().resolve("2021/XX/" + code + "/BHZ.D/" + id + ".D.2021.060"),
            StandardOpenOption.TRUNCATE_EXISTING)) {
      for (int part = 0; part < 3; part++) {
        Instant from = START.plusSeconds(EDGES_S[part]);
        int factor = part == 1 ? sign : 1;
        int[] samples =
            Arrays.stream(scenario.samples(id, from, START.plusSeconds(EDGES_S[part + 1] - 5)))
                .map(count -> factor * count)
                .toArray();
        MiniSeedWriter.write(
            out,
            id,
            Times.nanos(from) + (part == 1 ? Math.round(1e9 * aheadSeconds) : 0),
            40,
            samples,
            4096);
      }
    }
  }

  private List<Fault> faults(SyntheticArchive archive) {
    Cli.ok(
        "scan",
        Cli.inputs(archive),
        "--set",
        "band=[{low_hz=2,high_hz=8,length_s=15}]",
        "--set",
        "associate.same_signal_s=15",
        "--overwrite",
        "--out",
        folder.resolve("run"));
    assertThat(Cli.ok("timing", folder.resolve("run")).out()).contains("11 repeats");
    return new Tables(folder.resolve("run/timing")).read("faults", Fault.class);
  }

  @Test
  void cleanDataHasNoFault() throws IOException {
    assertThat(faults(write())).isEmpty();
  }

  /** The two errors are those of Gibbons et al. (2007), section 5. */
  @Test
  void findsClockErrorsAndAReversalAndItsCorrectionsUndoThem() throws IOException {
    SyntheticArchive archive = write();
    spoil(archive, "AR3", 0.538, 1);
    spoil(archive, "AR7", -1.723, 1);
    spoil(archive, "NOR2", 0, -1);
    List<Fault> faults = faults(archive);
    assertThat(faults)
        .extracting(Fault::channel, Fault::kind, Fault::nEvents)
        .containsExactly(
            tuple("XX.AR3..BHZ", "clock", 4),
            tuple("XX.AR7..BHZ", "clock", 4),
            tuple("XX.NOR2..BHZ", "reversed", 4));
    assertThat(faults.get(0).clockErrorS()).isCloseTo(0.538, within(0.005));
    assertThat(faults.get(1).clockErrorS()).isCloseTo(-1.723, within(0.005));
    assertThat(faults)
        .allMatch(
            f ->
                f.confirmed()
                    && Math.abs(Duration.between(START, f.start()).toSeconds() - EDGES_S[1]) < 200
                    && Math.abs(Duration.between(START, f.end()).toSeconds() - EDGES_S[2]) < 200);

    Files.write(
        archive.settings(),
        Files.readAllBytes(folder.resolve("run/timing/corrections.toml")),
        StandardOpenOption.APPEND);
    assertThat(faults(archive)).isEmpty();
  }

  @Test
  void findsAWholeStationAgainstTheNetwork() throws IOException {
    SyntheticArchive archive = write();
    for (String code : List.of("NE1", "NE2", "NE3")) {
      spoil(archive, code, 2.5, 1);
    }
    assertThat(faults(archive))
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.station()).isEqualTo("NE");
              assertThat(fault.channel()).isNull();
              assertThat(fault.clockErrorS()).isCloseTo(2.5, within(0.02));
            });
  }

  @Test
  void aSwarmWithSoundClocksGetsNoCorrection() throws IOException {
    Scenario swarm = Swarm.stations(Duration.ofMinutes(10)).master(Swarm.MASTER);
    Random random = new Random(5);
    Instant time = Swarm.START.plusSeconds(160);
    for (int i = 0; i < 60; i++) {
      time = time.plusMillis(2500 + random.nextInt(7000));
      swarm.event(
          Swarm.MASTER
              .repeat("R" + i, time, 0.9 + 0.8 * random.nextDouble())
              .offsetKm(0.3 * random.nextGaussian(), 0.3 * random.nextGaussian())
              .similarity(i % 7 == 3 ? -0.95 : 0.95));
    }
    Swarm.scan(swarm.write(folder.resolve("in")), folder.resolve("run"));
    assertThat(Cli.ok("timing", folder.resolve("run")).out()).contains("no clock error");
    assertThat(new Tables(folder.resolve("run/timing")).read("checks", Check.class))
        .hasSizeGreaterThan(100);
    assertThat(folder.resolve("run/timing/corrections.toml")).doesNotExist();
  }
}
