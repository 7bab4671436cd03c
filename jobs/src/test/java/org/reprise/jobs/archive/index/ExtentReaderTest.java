package org.reprise.jobs.archive.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.waveform.MiniSeedWriter;
import org.reprise.jobs.archive.waveform.WaveformRecord;

class ExtentReaderTest {
  private static final long MINUTE = 60_000_000_000L;
  private static final long MIDNIGHT = 1_704_067_200_000_000_000L;
  private static final int HOURS = 6;
  private static final int RATE_HZ = 10;

  private final Configuration hadoop = new Configuration();
  @TempDir Path folder;

  /**
   * The local disk under another scheme, so that it counts its own bytes and can be made to fail.
   */
  public static final class Probe extends RawLocalFileSystem {
    private IOException failure;

    @Override
    public URI getUri() {
      return URI.create("probe:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      if (failure != null) {
        throw failure;
      }
      return super.open(path, buffer);
    }

    long bytesRead() {
      return statistics.getBytesRead();
    }
  }

  @BeforeEach
  void registerProbe() {
    hadoop.setClass("fs.probe.impl", Probe.class, FileSystem.class);
  }

  @AfterEach
  void repairStorage() throws IOException {
    probe().failure = null;
  }

  @ParameterizedTest
  @CsvSource({
    "yka/yka.mseed, 18, 1296000, 161738080",
    "grf/grf.mseed, 19, 1368000, -370607388",
    "nnsn/waveforms, 114, 7665085, 67968444",
    "pairs/dprk, 1, 48000, -2349659.9926"
  })
  void agreesWithObsPy(String name, int channels, long samples, double sum) throws Exception {
    List<Extent> extents = new ArrayList<>();
    try (Stream<Path> files = Files.walk(SharedData.path(name))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        FileSurvey survey = survey(file);
        assertThat(survey.problem()).isNull();
        assertThat(survey.damagedRecords()).isZero();
        extents.addAll(survey.extents());
      }
    }
    ExtentReader reader = new ExtentReader(hadoop, extents);
    var records = reader.read(Long.MIN_VALUE, Long.MAX_VALUE);
    double total = 0;
    for (WaveformRecord record : flat(records)) {
      total += Arrays.stream(record.decode()).sum();
    }
    assertThat(records).hasSize(channels);
    assertThat(sampleCount(records)).isEqualTo(samples);
    assertThat(total).isCloseTo(sum, within(1e-3));
    assertThat(reader.unreadable()).isEmpty();
  }

  @Test
  void takesCoordinatesFromSac() throws IOException {
    Extent extent = survey(SharedData.path("formats/sac/LMOW.BHE.SAC")).extents().get(0);
    assertThat(extent.latitude()).isEqualTo(-39.41);
    assertThat(extent.longitude()).isEqualTo(175.75);
    assertThat(extent.start()).isEqualTo("2001-04-10T00:23:00.465Z");
    assertThat(extent.end()).isEqualTo("2001-04-10T00:23:01.465Z");
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "120, 5"})
  void movingForwardReadsAMultiplexedFileAboutOnce(int stepMinutes, int padMinutes)
      throws IOException {
    Path file = write("day", multiplexed());
    List<Extent> extents = FileSurveys.survey(hadoop, probed(file)).extents();
    assertThat(extents).hasSize(3 * HOURS / 2);
    List<WaveformRecord> all = flat(readAll(extents));
    ExtentReader reader = new ExtentReader(hadoop, extents);
    long before = probe().bytesRead();

    for (int minute = 0; minute < HOURS * 60; minute += stepMinutes) {
      long from = MIDNIGHT + (minute - padMinutes) * MINUTE;
      long to = MIDNIGHT + (minute + stepMinutes + padMinutes) * MINUTE;
      assertThat(names(flat(reader.read(from, to)).stream()))
          .isEqualTo(names(all.stream().filter(r -> r.startNanos() < to && r.endNanos() > from)));
    }

    assertThat((probe().bytesRead() - before) / (double) Files.size(file)).isBetween(1.0, 1.1);
  }

  @ParameterizedTest
  @CsvSource({"false, 2.1", "true, 3.1"})
  void movingForwardDoesNotInflateForEveryBlock(boolean channelByChannel, double mostPasses)
      throws IOException {
    List<byte[]> records = new ArrayList<>();
    for (String station : List.of("A1", "A2", "A3")) {
      records.addAll(records(station, MIDNIGHT, 20, 24 * 3600 * 20));
    }
    if (!channelByChannel) {
      records.sort(
          Comparator.comparing(r -> Arrays.copyOfRange(r, 20, 30), Arrays::compareUnsigned));
    }
    Path file = write("day", List.of(gzip(Files.readAllBytes(write("plain", records)))));
    var reader = new ExtentReader(hadoop, FileSurveys.survey(hadoop, probed(file)).extents());
    var plain = new ExtentReader(hadoop, survey(folder.resolve("plain")).extents());
    long before = probe().bytesRead();

    for (long from = MIDNIGHT; from < MIDNIGHT + 1440 * MINUTE; from += 60 * MINUTE) {
      assertThat(names(flat(reader.read(from, from + 60 * MINUTE)).stream()))
          .isNotEmpty()
          .isEqualTo(names(flat(plain.read(from, from + 60 * MINUTE)).stream()));
    }

    assertThat((probe().bytesRead() - before) / (double) Files.size(file)).isLessThan(mostPasses);
  }

  @Test
  void readsGzipInSeveralMembersAndWhatIsLeftOfOneCutShort() throws IOException {
    List<byte[]> records = multiplexed();
    List<byte[]> members = new ArrayList<>();
    for (byte[] record : records) {
      members.add(gzip(record));
    }
    FileSurvey joined = survey(write("members", members));
    assertThat(joined.problem()).isNull();
    assertThat(flat(readAll(joined.extents()))).hasSameSizeAs(records);

    byte[] whole = gzip(Files.readAllBytes(write("plain", records)));
    FileSurvey cut = survey(write("cut", List.of(Arrays.copyOf(whole, whole.length / 2))));
    assertThat(cut.problem()).contains("cut short");
    assertThat(flat(readAll(cut.extents())).size()).isCloseTo(records.size() / 2, within(10));
  }

  @Test
  void refusesGzipThatIsNestedOrExpandsAbsurdlyOrGarblesSac() throws IOException {
    byte[] sac = gzip(Files.readAllBytes(SharedData.path("pairs/dprk/DPRK6_IL01_SHZ.sac")));
    assertThat(sampleCount(readAll(survey(write("sac", List.of(sac))).extents()))).isEqualTo(24000);
    assertThat(survey(write("twice", List.of(gzip(sac)))).problem()).contains("twice");
    sac[sac.length / 2] ^= 1;
    assertThat(survey(write("sac", List.of(sac))).problem()).contains("corrupt");
    assertThat(survey(folder.resolve("sac")).extents()).isEmpty();
    Path bomb = write("bomb", Collections.nCopies(1000, gzip(new byte[1 << 20])));
    assertThat(survey(bomb).problem()).contains("limit of 256 MiB");
  }

  @Test
  void aFileOfLogRecordsIsNoProblem() throws IOException {
    List<byte[]> records = records("A", MIDNIGHT, 40, 1000);
    records.forEach(record -> record[52] = 0);
    FileSurvey survey = survey(write("log", records));
    assertThat(survey.extents()).isEmpty();
    assertThat(survey.problem()).isNull();
    assertThat(survey.damagedRecords()).isZero();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  @Test
  void readsOnlyTheBucketNeededAndForgetsTheOneBefore() throws IOException {
    Path file = write("day", multiplexed());
    var reader = new ExtentReader(hadoop, FileSurveys.survey(hadoop, probed(file)).extents());
    for (int minute : new int[] {60, 180, 60}) {
      long before = probe().bytesRead();
      assertThat(reader.read(MIDNIGHT + minute * MINUTE, MIDNIGHT + (minute + 1) * MINUTE))
          .hasSize(3);
      assertThat((probe().bytesRead() - before) / (double) Files.size(file)).isBetween(0.3, 0.37);
    }
  }

  @Test
  void shuffledRecordsAndRepeatedExtentsGiveEachRecordOnce() throws IOException {
    List<byte[]> records = multiplexed();
    Collections.shuffle(records, new Random(3));
    List<Extent> extents = new ArrayList<>(survey(write("day", records)).extents());
    extents.addAll(List.copyOf(extents));
    assertThat(sampleCount(readAll(extents))).isEqualTo(3 * HOURS * 3600 * RATE_HZ);

    extents.removeIf(extent -> !extent.channel().equals("XX.A1..BHZ"));
    assertThat(readAll(extents)).containsOnlyKeys(ChannelId.parse("XX.A1..BHZ"));
  }

  @Test
  void aNewRateStartsAnExtentButAHairOffDoesNot() throws IOException {
    List<byte[]> records = new ArrayList<>();
    for (double rateHz : new double[] {50, 25, 50.0001}) {
      records.addAll(records("A", MIDNIGHT + records.size() * MINUTE, rateHz, 1000));
    }
    List<Extent> extents = survey(write("day", records)).extents();
    assertThat(extents).extracting(Extent::sampleRateHz).containsExactly(50.0, 25.0);
    assertThat(sampleCount(readAll(extents))).isEqualTo(3000);
    assertThat(sampleCount(readAll(extents.subList(0, 1)))).isEqualTo(2000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b", "12:00:00.ms", "100%", "a%20b", "[x]*{y,z}?", "#1"})
  void readsAwkwardNames(String name) throws IOException {
    Files.createDirectory(folder.resolve(name));
    Path file = write(name + "/" + name, records("A", MIDNIGHT, 40, 1000));
    Files.writeString(file.resolveSibling("." + name + ".crc"), "crc\0stale");
    for (String spelling : List.of(file.toUri().toString(), file.toString())) {
      assertThat(sampleCount(readAll(FileSurveys.survey(hadoop, spelling).extents())))
          .isEqualTo(1000);
    }
  }

  @Test
  void saysWhyAFileIsNoUse() throws IOException {
    Path readme = Files.writeString(folder.resolve("README"), "About this archive.\n".repeat(99));
    Path stump = write("stump", List.of(Arrays.copyOf(records("A", MIDNIGHT, 40, 9).get(0), 99)));
    assertThat(survey(readme).problem()).contains("known waveform format");
    assertThat(survey(stump).problem()).contains("no readable record");
    assertThat(survey(write("empty", List.of())).problem()).contains("empty");
    assertThat(survey(folder.resolve("gone")).problem()).contains("does not exist");
    assertThat(survey(folder).problem()).contains("folder");
  }

  @Test
  void aFileThatVanishesOrShrinksCostsOnlyItsOwnData() throws IOException {
    List<byte[]> records = records("A", MIDNIGHT, 40, 5000);
    Path gone = write("gone", records);
    Path cut = write("cut", records);
    List<Extent> extents = new ArrayList<>(survey(gone).extents());
    extents.addAll(survey(cut).extents());
    Files.delete(gone);
    write("cut", records.subList(0, 2));

    ExtentReader reader = new ExtentReader(hadoop, extents);

    assertThat(flat(reader.read(0, Long.MAX_VALUE))).hasSize(2);
    assertThat(reader.unreadable())
        .containsOnlyKeys(gone.toUri().toString(), cut.toUri().toString());
  }

  @Test
  void tellsAnOutageFromAFilesOwnFault() throws IOException {
    String uri = probed(write("day", records("A", MIDNIGHT, 40, 1000)));
    List<Extent> extents = FileSurveys.survey(hadoop, uri).extents();
    for (var own : List.of(new AccessControlException("no"), new ChecksumException("bad", 0))) {
      probe().failure = own;
      assertThat(FileSurveys.survey(hadoop, uri).problem()).endsWith(own.getMessage());
      assertThat(readAll(extents)).isEmpty();
    }
    ExtentReader reader = new ExtentReader(hadoop, extents);
    for (var outage : List.of(new ConnectException("refused"), new EOFException("dropped"))) {
      probe().failure = outage;
      assertThatThrownBy(() -> FileSurveys.survey(hadoop, uri)).isSameAs(outage);
      assertThatThrownBy(() -> reader.read(0, Long.MAX_VALUE)).isSameAs(outage);
    }
    probe().failure = null;
    assertThat(sampleCount(reader.read(0, Long.MAX_VALUE))).isEqualTo(1000);
    assertThat(reader.unreadable()).isEmpty();
  }

  private static String probed(Path file) {
    return "probe://" + file;
  }

  private Probe probe() throws IOException {
    return (Probe) FileSystem.get(URI.create("probe:///"), hadoop);
  }

  private FileSurvey survey(Path file) throws IOException {
    return FileSurveys.survey(hadoop, file.toUri().toString());
  }

  private Map<ChannelId, List<WaveformRecord>> readAll(List<Extent> extents) throws IOException {
    return new ExtentReader(hadoop, extents).read(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private Path write(String name, List<byte[]> records) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    records.forEach(bytes::writeBytes);
    return Files.write(folder.resolve(name), bytes.toByteArray());
  }

  /** Three channels, interleaved by their records' sequence numbers. */
  private static List<byte[]> multiplexed() throws IOException {
    List<byte[]> records = new ArrayList<>();
    for (String station : List.of("A1", "A2", "A3")) {
      records.addAll(records(station, MIDNIGHT, RATE_HZ, HOURS * 3600 * RATE_HZ));
    }
    records.sort((a, b) -> Arrays.compare(a, 0, 6, b, 0, 6));
    return records;
  }

  private static List<byte[]> records(String station, long startNanos, double rateHz, int count)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int[] samples = new Random(station.hashCode()).ints(count, -500, 500).toArray();
    MiniSeedWriter.write(
        out, new ChannelId("XX", station, "", "BHZ"), startNanos, rateHz, samples, 512);
    byte[] bytes = out.toByteArray();
    List<byte[]> records = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += 512) {
      records.add(Arrays.copyOfRange(bytes, at, at + 512));
    }
    return records;
  }

  private static List<WaveformRecord> flat(Map<ChannelId, List<WaveformRecord>> records) {
    return records.values().stream().flatMap(List::stream).toList();
  }

  private static long sampleCount(Map<ChannelId, List<WaveformRecord>> records) {
    return flat(records).stream().mapToLong(WaveformRecord::sampleCount).sum();
  }

  private static List<String> names(Stream<WaveformRecord> records) {
    return records.map(r -> r.channel() + " " + r.startNanos()).sorted().toList();
  }
}
