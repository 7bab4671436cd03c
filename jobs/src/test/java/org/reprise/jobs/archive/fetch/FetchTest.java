package org.reprise.jobs.archive.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.event.CatalogFiles;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Times;
import org.reprise.jobs.archive.fetch.FakeCentre.Reply;
import org.reprise.jobs.archive.index.FileSurveys;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * Two hours around New Year. .ci/test_fetch.py compares with ObsPy, signs in, and kills a fetch.
 */
class FetchTest {
  private static final String LAST = "2020/XX/STA/LHZ.D/XX.STA..LHZ.D.2020.366";
  private static final String FIRST = "2021/XX/STA/LHZ.D/XX.STA..LHZ.D.2021.001";

  @TempDir Path folder;
  private FakeCentre centre;

  @BeforeEach
  void start() throws IOException {
    centre = new FakeCentre();
  }

  @AfterEach
  void stop() {
    centre.close();
  }

  private List<Object> command(int hours, Object... more) {
    return List.of(
        "fetch",
        "--from",
        centre.url(),
        "--network",
        "XX",
        "--out",
        folder.resolve("out"),
        "--start",
        FakeCentre.MIDNIGHT.minusSeconds(3600L * hours),
        "--end",
        FakeCentre.MIDNIGHT.plusSeconds(3600L * hours),
        Arrays.asList(more));
  }

  private Path waveforms() {
    return folder.resolve("out/waveforms");
  }

  /** The seconds from midnight that the vertical has, each checked against its time. */
  private SortedSet<Integer> seconds() throws IOException {
    SortedSet<Integer> held = new TreeSet<>();
    for (String name : List.of(LAST, FIRST)) {
      FileSurveys.forEachRecord(
          Storage.create().configuration(),
          Location.of(waveforms().resolve(name)).uri(),
          record -> {
            double[] samples = assertDoesNotThrow(record::decode);
            assertThat(samples[0])
                .isEqualTo((record.startNanos() - Times.nanos(FakeCentre.MIDNIGHT)) / 1e9);
            Arrays.stream(samples).forEach(second -> held.add((int) second));
          });
    }
    return held;
  }

  private void assertComplete(int hours) throws IOException {
    assertThat(seconds().subSet(-3600 * hours, 3600 * hours)).hasSize(7200 * hours);
    assertThat(CatalogFiles.read(InputFile.of(folder.resolve("out/events.xml"))).events())
        .extracting(CatalogEvent::time)
        .containsExactlyInAnyOrderElementsOf(FakeCentre.EVENTS);
  }

  private List<FakeCentre.Request> dataRequests() {
    return centre.requests.stream().filter(FakeCentre.Request::isData).toList();
  }

  @Test
  void fillsAnArchiveAndThenOnlyWhatIsMissing() throws IOException {
    assertThat(Cli.ok(command(1)).out()).contains("1 with 2 channels", "4 channel-days fetched");
    assertComplete(1);
    centre.requests.clear();
    assertThat(Cli.ok(command(1)).out()).contains("held already: 4");
    assertThat(dataRequests()).isEmpty();
    Files.delete(waveforms().resolve(LAST));
    Cli.ok(command(2));
    assertComplete(2);
    assertThat(dataRequests())
        .extracting(FakeCentre.Request::seconds)
        .containsExactlyInAnyOrder(3600L, 3600L, 7200L);
  }

  @Test
  void splitsWhatIsTooLargeAndDoesWithoutPicks() throws IOException {
    centre.fault =
        (request, right) ->
            request.query().containsKey("includearrivals")
                ? new Reply(400)
                : (request.service().equals("station")
                        ? request.query().get("level").equals("response")
                            && !request.query().containsKey("channel")
                        : request.seconds() > 1000)
                    ? new Reply(413)
                    : right;
    assertThat(Cli.ok(command(1)).err()).contains("gives no picks");
    assertComplete(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 503})
  void waitsAsLongAsItIsTold(int status) throws IOException {
    List<Long> times = new ArrayList<>();
    centre.fault =
        (request, right) ->
            times.add(System.currentTimeMillis()) && times.size() == 1 ? new Reply(status) : right;
    Cli.ok(command(1));
    assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(1000);
    assertComplete(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {204, 404})
  void noDataIsNoFailureAndIsAskedForAgain(int status) throws IOException {
    centre.fault =
        (request, right) -> request.service().equals("station") ? right : new Reply(status);
    assertThat(Cli.ok(command(1)).out())
        .contains("Events     none", "without data at the centre: 4");
    centre.fault = (request, right) -> right;
    Cli.ok(command(1));
    assertComplete(1);
  }

  @Test
  void aBrokenReplyIsNeverStored() throws IOException {
    AtomicInteger turn = new AtomicInteger();
    centre.fault =
        (request, right) ->
            !request.isData() || request.start().isBefore(FakeCentre.MIDNIGHT)
                ? right
                : switch (turn.incrementAndGet()) {
                  case 1 -> new Reply(200, Arrays.copyOf(right.body(), 1024), right.length());
                  case 2 -> new Reply(200, Arrays.copyOf(right.body(), 1200));
                  case 3 ->
                      new Reply(
                          200,
                          "<html>Down for maintenance</html>".getBytes(StandardCharsets.UTF_8));
                  default -> new Reply(500);
                };
    Cli failed = Cli.run(command(1));
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("XX.STA on 2021-01-01", "HTTP 500", "same command again");
    assertThat(waveforms().resolve(LAST)).exists();
    assertThat(waveforms().resolve(FIRST)).doesNotExist();
    centre.fault = (request, right) -> right;
    Cli.ok(command(1));
    assertComplete(1);
  }

  @Test
  void aReplyChoosesNoPath() throws IOException {
    centre.fault =
        (request, right) ->
            request.service().equals("station")
                ? new Reply(
                    200,
                    FakeCentre.stations("STA", "../../x", "/x").getBytes(StandardCharsets.UTF_8))
                : !request.isData()
                    ? right
                    : new Reply(
                        200,
                        new String(right.body(), StandardCharsets.ISO_8859_1)
                            .replace("STA    LHN", "../..  LHN")
                            .getBytes(StandardCharsets.ISO_8859_1));
    Cli done = Cli.ok(command(1));
    assertThat(done.err()).contains("cannot be in a file's name");
    assertThat(done.out()).contains("not asked for");
    try (Stream<Path> all = Files.walk(folder)) {
      assertThat(
              all.filter(Files::isRegularFile)
                  .map(file -> folder.relativize(file).toString())
                  .filter(name -> !name.matches("out/(state/.*|\\.\\w+)")))
          .containsExactlyInAnyOrder(
              "out/events.xml",
              "out/stations/XX.STA.xml",
              "out/waveforms/" + LAST,
              "out/waveforms/" + FIRST);
    }
  }

  @Test
  void openChannelsComeBesideRestrictedOnes() throws IOException {
    centre.fault =
        (request, right) ->
            request.isData() && request.query().get("channel").contains("LHN")
                ? new Reply(403)
                : right;
    assertThat(Cli.ok(command(1)).out()).contains("give --credentials: XX.STA..LHN");
    assertComplete(1);
  }

  @Test
  void fetchesJustTheMinutesOfTheMasters() throws IOException {
    Cli.ok(command(1, "--waveforms", "masters"));
    assertThat(seconds()).contains(-3120, -2750, 2880, 3250).hasSizeLessThan(1000);
  }

  @Test
  void mistakesAreRefusedWithoutRepeatingAPassword() {
    assertThat(Cli.refused(command(1, "--events-from", centre.url().replace("//", "//me:secret@"))))
        .contains("--credentials")
        .doesNotContain("secret");
    assertThat(Cli.refused(command(1, "--events-from", "nowhere"))).contains("GEOFON");
    assertThat(Cli.refused(command(1, "--region", "61,60,9,11"))).contains("south,north");
    centre.fault = (request, right) -> new Reply(204);
    assertThat(Cli.refused(command(1))).contains("no station");
  }
}
