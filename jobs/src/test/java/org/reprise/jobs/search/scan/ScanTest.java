package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Event;

class ScanTest {
  @TempDir static Path shared;
  private static SyntheticArchive archive;
  private static Tables base;
  private static Cli printed;

  @TempDir Path folder;

  @BeforeAll
  static void scanOnce() throws IOException {
    archive = SmallNetwork.scenario().write(shared.resolve("an archive"));
    Files.writeString(archive.waveforms().resolve("README"), "Not a waveform.");
    base = new Tables(shared.resolve("run"));
    printed = Cli.ok("scan", Cli.inputs(archive), "--out", base.run(), "--spark", "local[1]");
  }

  private Tables scan(Object... more) {
    Cli.ok("scan", Cli.inputs(archive), "--out", folder, Arrays.asList(more));
    return new Tables(folder);
  }

  @Test
  void findsEachEventOnceWithItsTimeAndMagnitude() {
    List<Source> planted = new ArrayList<>(List.of(SmallNetwork.A, SmallNetwork.B));
    planted.addAll(SmallNetwork.repeats());
    List<Event> events = base.events();
    assertThat(events).hasSameSizeAs(planted);
    for (int i = 0; i < events.size(); i++) {
      CatalogEvent truth = planted.get(i).event();
      assertThat(Duration.between(truth.time(), events.get(i).originTime()).abs())
          .isLessThan(Duration.ofMillis(5));
      assertThat(events.get(i).magnitude()).isCloseTo(truth.magnitude(), within(0.1));
      assertThat(events.get(i).masterId()).isEqualTo(truth.id().substring(0, 1));
      assertThat(events.get(i).isMaster()).isEqualTo(i < 2);
      assertThat(events.get(i).nStations()).isEqualTo(3);
    }
    assertThat(events.get(0).ccSum()).isCloseTo(3, within(3e-4));
    assertThat(base.arrivals())
        .filteredOn(
            a ->
                a.station().equals("NOR")
                    && a.masterId().equals("A")
                    && Duration.between(a.arrivalTime(), SmallNetwork.MIDNIGHT).abs().toSeconds()
                        < 4)
        .hasSize(1);
  }

  /** With forty cores, both the day and the bank are shared out. */
  @ParameterizedTest
  @ValueSource(strings = {"local[2]", "local[40]"})
  void theNumberOfCoresChangesNothing(String spark) {
    scan("--spark", spark).assertSameAs(base);
  }

  @Test
  void aTemplatesArrivalsDoNotDependOnTheOtherMasters() throws IOException {
    Path onlyB =
        Files.write(
            shared.resolve("b.csv"),
            Files.readAllLines(archive.masters()).stream()
                .filter(line -> !line.startsWith("A,"))
                .toList());
    Cli.ok(
        "scan",
        "--archive",
        archive.waveforms(),
        "--stations",
        archive.stations(),
        "--config",
        archive.settings(),
        "--catalog",
        onlyB,
        "--out",
        folder);
    assertThat(new Tables(folder).arrivals())
        .isEqualTo(base.arrivals().stream().filter(a -> a.masterId().equals("B")).toList());
  }

  @Test
  void aStoredBankGivesTheSameTablesAndKeepsItsBands() {
    Path bank = folder.resolve("bank");
    Cli.ok("templates", Cli.inputs(archive), "--out", bank);
    Cli.ok(
        "scan",
        "--archive",
        archive.waveforms(),
        "--templates",
        bank,
        "--out",
        folder.resolve("run"));
    new Tables(folder.resolve("run")).assertSameAs(base);
    assertThat(
            Cli.refused(
                "scan",
                "--archive",
                archive.waveforms(),
                "--templates",
                bank,
                "--out",
                folder.resolve("other"),
                "--set",
                "preprocess.rma_s=6"))
        .contains("preprocess.rma_s", bank.toString());
  }

  @Test
  void thePortableKernelFindsTheSameAndSaysThatItRan() throws IOException {
    List<Event> events = scan("--set", "detect.kernel=portable").events();
    assertThat(events)
        .usingRecursiveComparison()
        .ignoringFields("originTime")
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
        .isEqualTo(base.events());
    assertThat(Files.readString(folder.resolve("run.json"))).contains("portable (JTransforms)");
    assertThat(Files.readString(base.run().resolve("run.json")))
        .contains("vector (", "\"format_version\"", "\"complete\"");
    assertThat(Files.readString(base.run().resolve("reprise.log")))
        .contains("Kernel: vector", "SparkContext");
  }

  @Test
  void startAndEndLimitTheArrivalsAndTheAccount() {
    Tables part = scan("--start", "2021-01-01T00:03:00", "--end", "2021-01-01T00:08:00");
    assertThat(part.events())
        .extracting(Event::eventId)
        .containsExactly(base.events().get(3).eventId());
    assertThat(part.quality())
        .hasSize(15)
        .allMatch(q -> Math.abs(q.scannedS() - 300) < 1e-6 && q.gapS() == 0);
  }

  @Test
  void associateRaisesThresholdsAndGoesBack() {
    Tables run = scan();
    Cli.ok("associate", folder, "--set", "detect.min_cc=0.999");
    assertThat(run.events()).extracting(Event::isMaster).containsExactly(true, true);
    assertThat(run.arrivals())
        .hasSameSizeAs(base.arrivals())
        .allMatch(a -> a.cc() > 0.999 || "cc".equals(a.rejectedBy()));
    assertThat(Cli.ok("associate", folder, "--set", "associate.min_stations=4").out())
        .contains("associate.min_stations=3");
    assertThat(run.events()).isEmpty();
    Cli.ok("associate", folder);
    run.assertSameAs(base);
    assertThat(Cli.refused("associate", folder, "--set", "station.NOR.detect.min_cc=0.1"))
        .contains("station.NOR.detect.min_cc", "lower threshold");
    assertThat(Cli.refused("associate", folder, "--set", "detect.statistic=joint"))
        .contains("detect.statistic", "Scan again");
  }

  @Test
  void duckDbReadsTheTablesAsTheyAre() {
    assertThat(
            base.sql("select column_name from (describe from $events)").stream()
                .map(row -> row.get(0)))
        .startsWith(
            "event_id",
            "origin_time",
            "master_id",
            "latitude",
            "longitude",
            "depth_km",
            "magnitude",
            "n_stations",
            "cc_sum");
    assertThat(
            base.sql("select column_name from (describe from $arrivals)").stream()
                .map(row -> row.get(0)))
        .startsWith(
            "arrival_id",
            "master_id",
            "station",
            "phase",
            "band",
            "arrival_time",
            "origin_time",
            "cc",
            "snr_cc",
            "n_channels",
            "slowness_s_km",
            "fk_power",
            "beam_ratio",
            "f_prob",
            "rm",
            "rejected_by");
    assertThat(base.sql("select distinct typeof(origin_time) from $events"))
        .containsExactly(List.of("TIMESTAMP WITH TIME ZONE"));
    assertThat(
            base.number(
                """
                select count(*) from (
                  select 1 from $events e join $associations using (event_id) join $arrivals a using (arrival_id)
                  group by event_id
                  having abs(sum(cc) - any_value(cc_sum)) < 1e-9 and count(rejected_by) = 0
                    and max(abs(epoch_us(a.origin_time) - epoch_us(e.origin_time) - 1e6 * residual_s)) < 1)
                """))
        .isEqualTo(5);
    assertThat(
            base.sql(
                "select count(*), min(round(scanned_s + gap_s + start_up_s)), max(round(gap_s)) from $quality"))
        .containsExactly(List.of("30", "86400.0", "85200.0"));
  }

  @Test
  void theSummaryNamesWhatWasNotRead() {
    assertThat(printed.out())
        .contains("1 of 31 files not fully read", "README", "Events     5", "(the master itself)");
    assertThat(printed.out() + printed.err()).doesNotContain("INFO", "WARN");
  }

  @Test
  void mistakesGetOneMessageAndHarmNothing() throws IOException {
    Path own = Files.writeString(folder.resolve("thesis.tex"), "mine");
    assertThat(Cli.refused("scan", Cli.inputs(archive), "--out", folder))
        .contains(folder.toString(), "not empty");
    assertThat(own).hasContent("mine");
    Path out = folder.resolve("run");
    assertThat(Cli.refused("scan", Cli.inputs(archive), "--out", out, "--set", "detect.min_c=0.3"))
        .contains("min_cc");
    assertThat(Cli.refused("scan", Cli.inputs(archive), "--out", out, "--start", "yesterday"))
        .contains("yesterday");
    assertThat(
            Cli.refused(
                "scan",
                "--archive",
                folder.resolve("none"),
                "--catalog",
                archive.masters(),
                "--out",
                out))
        .contains("none does not exist");
    assertThat(Cli.refused("scan", "--archive", archive.waveforms(), "--out", out))
        .contains("--catalog", "--templates");
    assertThat(Cli.refused("sacn")).contains("scan");
    assertThat(Cli.refused("associate", folder)).contains("run.json");
    assertThat(out).doesNotExist();
    assertThat(
            Cli.refused(
                "scan",
                "--archive",
                archive.waveforms(),
                "--catalog",
                archive.masters(),
                "--out",
                out))
        .contains("--stations");
    assertThat(Cli.refused("scan", Cli.inputs(archive), "--out", out, "--start", "2030-01-01"))
        .contains("2020-12-31T23:40:00");
    assertThat(
            Cli.refused(
                "scan",
                Cli.inputs(archive),
                "--out",
                folder.resolve("high"),
                "--set",
                "band=[{low_hz=20,high_hz=30,length_s=5}]"))
        .contains("Nyquist");
  }
}
