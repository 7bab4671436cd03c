package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.jobs.archive.index.FileProblem;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.FaultyFileSystem;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Arrival;

/**
 * Files of the run or of the archive go missing or bad, and the storage fails: no arrival may be
 * lost.
 */
@Tag("slow")
class LossTest {
  @TempDir static Path shared;
  private static Tables clean;

  @TempDir Path folder;
  private SyntheticArchive archive;
  private Tables tables;

  @BeforeAll
  static void scanOnce() throws IOException {
    clean = new Tables(shared.resolve("run"));
    Cli.ok(
        "scan",
        Cli.inputs(SmallNetwork.scenario().write(shared.resolve("in"))),
        SmallNetwork.ONE_BAND,
        "--out",
        clean.run());
  }

  @BeforeEach
  void writeArchive() throws IOException {
    FaultyFileSystem.install("");
    archive = SmallNetwork.scenario().write(folder.resolve("in"));
    tables = new Tables(folder.resolve("run"));
  }

  @AfterEach
  void clearFault() {
    FaultyFileSystem.install("");
  }

  private List<Object> scan(Object waveforms, Object out) {
    return SmallNetwork.scan(archive, waveforms, archive.masters(), out);
  }

  private List<Object> scan() {
    return scan(archive.waveforms(), tables.run());
  }

  private static List<Path> files(Path under, String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(under)) {
      List<Path> found =
          all.filter(
                  path ->
                      Files.isRegularFile(path)
                          && under.relativize(path).toString().matches(pattern))
              .sorted()
              .toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }

  private static void truncate(Path file) throws IOException {
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
  }

  @Test
  void whatIsDeletedOrTruncatedInARunIsMadeAgain() throws IOException {
    Cli.ok(scan());
    Files.delete(files(tables.run(), "arrivals/part.*").get(0));
    assertThat(Cli.refused("associate", tables.run())).contains("makes the rest again");
    assertThat(tables.events()).isEqualTo(clean.events());
    Cli printed = Cli.ok(scan());
    assertThat(printed.err()).contains("1 station-day are missing or damaged");
    assertThat(printed.out()).contains("1 of them now");
    tables.assertSameAs(clean);

    for (String table :
        List.of(
            "arrivals",
            "quality",
            "index",
            "events",
            "state/ledger",
            "state/template-sets",
            "templates/windows")) {
      truncate(files(tables.run(), table + "/part.*").get(0));
    }
    truncate(files(tables.run(), "templates/receipts/.*").get(1));
    Cli.ok(scan());
    tables.assertSameAs(clean);

    for (String file : List.of("state/manifest.parquet", "run.json", "index/_index.json")) {
      truncate(tables.run().resolve(file));
      assertThat(Cli.ok(scan()).out())
          .contains(file.equals("run.json") ? "0 of them now" : "station-days");
      tables.assertSameAs(clean);
    }

    truncate(files(tables.run(), "index/part.*").get(0));
    Cli.ok(scan(), "--overwrite");
    tables.assertSameAs(clean);
  }

  @Test
  void damageThatKeepsTheSizeIsFoundByItsDateOrByAssociating() throws IOException {
    Cli.ok(scan());
    for (boolean sameDate : new boolean[] {false, true}) {
      Path file = files(tables.run(), "arrivals/part.*").get(0);
      byte[] bytes = Files.readAllBytes(file);
      bytes[60] ^= 1;
      if (sameDate) {
        rewrite(file, bytes);
        assertThat(Cli.refused("associate", tables.run())).contains("damaged");
      } else {
        Files.write(file, bytes);
        assertThat(Cli.ok(scan(), "--dry-run").out()).contains("already holds 5 of the 6");
      }
      assertThat(Cli.ok(scan()).out()).contains("1 of them now");
      tables.assertSameAs(clean);
    }
  }

  @Test
  void aFileThatTheRunDoesNotKnowIsSetAside() throws IOException {
    Cli.ok(scan());
    Files.copy(
        files(tables.run(), "arrivals/part.*").get(0),
        tables.run().resolve("arrivals/part-0a.parquet"));

    assertThat(Cli.ok(scan()).err()).contains("does not know", "part-0a.parquet");
    assertThat(tables.run().resolve("state/set-aside/arrivals-part-0a.parquet")).exists();
    tables.assertSameAs(clean);
  }

  @Test
  void aDamagedCheckpointIsScannedAgain() throws IOException {
    List<Object> command = scan(archive.waveforms(), FaultyFileSystem.uri(tables.run()));
    FaultyFileSystem.install("write 0 /arrivals/");
    assertThat(Cli.run(command).status()).isEqualTo(1);
    FaultyFileSystem.install("");
    for (Path file : files(tables.run(), "state/checkpoints/.*parquet")) {
      truncate(file);
    }

    Cli.ok(command);
    tables.assertSameAs(clean);
  }

  @Test
  void anOutageIsNotTakenForDamage() {
    List<Object> command = scan(archive.waveforms(), FaultyFileSystem.uri(tables.run()));
    Cli.ok(command);
    FaultyFileSystem.install("read 0 /arrivals/");
    for (List<Object> reader :
        List.of(List.<Object>of("associate", FaultyFileSystem.uri(tables.run())), command)) {
      Cli failed = Cli.run(reader);
      assertThat(failed.status()).isEqualTo(1);
      assertThat(failed.err()).contains("does not answer").doesNotContain("damaged");
    }
    tables.assertSameAs(clean);
  }

  @Test
  void rowsThatCannotBeMadeAgainAreNotCalledKept() throws IOException {
    Cli.ok(scan());
    for (Path file : files(archive.waveforms(), "2021/.*")) {
      Files.delete(file);
    }
    Files.delete(files(tables.run(), "arrivals/part-2021.*").get(0));
    assertThat(Cli.ok(scan()).out())
        .contains(
            "1 station-day with missing or damaged rows",
            "2 station-days that the archive no longer holds");
  }

  @Test
  void aFileThatIsUnreadableWhileTemplatesAreCutIsReportedAndTriedAgain() throws IOException {
    Cli.ok(scan());
    PathUtils.deleteDirectory(tables.run().resolve("templates"));
    // With the same size and time, the index sees no change.
    Map<Path, byte[]> contents = new HashMap<>();
    for (Path file : files(archive.waveforms(), "2020/.*WES.*")) {
      contents.put(file, Files.readAllBytes(file));
      rewrite(file, new byte[(int) Files.size(file)]);
    }
    assertThat(Cli.ok(scan()).out()).contains("2 unreadable", "tried again next time");
    assertThat(tables.read("problems", FileProblem.class)).hasSize(contents.size());

    for (Map.Entry<Path, byte[]> file : contents.entrySet()) {
      rewrite(file.getKey(), file.getValue());
    }
    Cli.ok(scan());
    tables.assertSameAs(clean);
    assertThat(tables.read("problems", FileProblem.class)).isEmpty();
  }

  private static void rewrite(Path file, byte[] content) throws IOException {
    FileTime time = Files.getLastModifiedTime(file);
    Files.setLastModifiedTime(Files.write(file, content), time);
  }

  /** The masters lie in 2020: one element's file goes, then a station's, and a whole station. */
  @Test
  void arrivalsOutliveTheirMastersFiles() throws IOException {
    Cli.ok(scan());
    for (Path file : files(archive.waveforms(), "2020/.*(NOR2|WES).*|.*EAS.*")) {
      Files.delete(file);
    }
    assertThat(Cli.ok(scan(), "--dry-run").out()).contains("earlier templates are kept: A, B");
    assertThat(Cli.ok(scan()).out()).contains("earlier templates are kept: A, B");
    Predicate<Arrival> untouched =
        a ->
            a.station().equals("EAS")
                || a.arrivalTime().isAfter(SmallNetwork.MIDNIGHT.plusSeconds(200));
    assertThat(tables.arrivals().stream().filter(untouched).map(Arrival::arrivalId))
        .isNotEmpty()
        .containsAll(
            clean.arrivals().stream()
                .filter(untouched)
                .filter(a -> a.cc() > 0.5)
                .map(Arrival::arrivalId)
                .toList());
    assertThat(tables.arrivals().stream().filter(a -> a.station().equals("EAS")))
        .isEqualTo(clean.arrivals().stream().filter(a -> a.station().equals("EAS")).toList());
    assertThat(tables.events()).hasSameSizeAs(clean.events());

    assertThat(Cli.ok(scan(), "--overwrite").out()).doesNotContain("are kept");
    assertThat(tables.arrivals()).extracting(Arrival::station).containsOnly("NOR");
  }

  @Test
  void aFailedScanOrAssociationLeavesTheEarlierEvents() {
    String run = FaultyFileSystem.uri(tables.run());
    Cli.ok(scan(archive.waveforms(), run));
    FaultyFileSystem.install("write 0 /events/");
    assertThat(Cli.run("associate", run, "--set", "detect.min_cc=0.95").status()).isEqualTo(1);
    FaultyFileSystem.install("write 0 checkpoints");
    assertThat(Cli.run(scan(archive.waveforms(), run), "--overwrite").status()).isEqualTo(1);
    assertThat(tables.events()).isEqualTo(clean.events());
    assertThat(tables.associations()).isEqualTo(clean.associations());
  }

  /**
   * A first scan, more days, another master, and two associations, each failing at a random call of
   * the storage and then run again.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void whereverTheStorageFailsARerunGivesTheTablesOfAnUndisturbedRun(int seed) throws IOException {
    Random random = new Random(seed);
    String run = FaultyFileSystem.uri(tables.run());
    List<Object> scan = scan(archive.waveforms(), run);
    List<String> masters = Files.readAllLines(archive.masters());
    Files.write(
        archive.masters(), masters.stream().filter(line -> !line.startsWith("A,")).toList());
    disturb(random, List.of(scan, "--end", "2020-12-31T23:55"));
    disturb(random, scan);
    Files.write(archive.masters(), masters);
    disturb(random, scan);
    disturb(random, List.of("associate", run, "--set", "detect.min_cc=0.6"));
    disturb(random, List.of("associate", run));
    tables.assertSameAs(clean);
  }

  /** Fails at ever later calls, so that every part of a command is hit, until it gets through. */
  private static void disturb(Random random, List<Object> command) {
    int failures = 0;
    for (int call = random.nextInt(60); ; call += random.nextInt(call + 200)) {
      // A command may get over a blip, so the first fault is a lasting one.
      FaultyFileSystem.install(
          (failures > 0 && random.nextBoolean() ? "blip " : "dead ") + call + " .");
      Cli result = Cli.run(command);
      FaultyFileSystem.install("");
      assertThat(result.status()).as("at call %d: %s", call, result.err()).isIn(0, 1);
      assertThat(result.err()).doesNotContain("damaged");
      if (result.status() == 0) {
        break;
      }
      failures++;
    }
    assertThat(failures).isPositive();
  }
}
