package org.reprise.jobs.archive.waveform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import edu.iris.dmc.seedcodec.Steim1;
import edu.iris.dmc.seedcodec.Steim2;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.station.ChannelId;

class MiniSeedTest {
  private static final ChannelId ID = ChannelId.parse("XX.ABC1.00.BHZ");
  private static final long START = 1_704_067_199_999_987_000L;

  @TestFactory
  Stream<DynamicTest> agreesWithLibmseed() throws IOException {
    return Files.readAllLines(SharedData.path("formats/miniseed-expected.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> compare(row)));
  }

  private static void compare(String[] row) throws Exception {
    Parsed file = shared(row[0]);
    double checksum = 0;
    for (WaveformRecord record : file.records()) {
      double[] samples = record.decode();
      for (int k = 0; k < samples.length; k++) {
        checksum += samples[k] * (k % 97 + 1);
      }
    }
    assertThat(Collections.min(file.starts())).isEqualTo(Long.parseLong(row[1]));
    assertThat(file.records().get(0).rateHz()).isEqualTo(Double.parseDouble(row[2]));
    assertThat(file.samples()).hasSize(Integer.parseInt(row[3]));
    assertThat(checksum)
        .isCloseTo(Double.parseDouble(row[4]), within(Math.min(0.1, Math.abs(checksum) * 1e-11)));
  }

  @ParameterizedTest
  @CsvSource({
    "fullseed.mseed, 0",
    "various_noise_records.mseed, 0",
    "brokenlastrecord.mseed, 1",
    "corrupt_one_extra_byte_at_end.mseed, 1"
  })
  void countsDamageButNotControlRecords(String name, int damaged) throws IOException {
    assertThat(shared(name).damaged()).isEqualTo(damaged);
  }

  @Test
  void namesAnUnsupportedEncoding() throws IOException {
    byte[] bytes = written(40, noise(100));
    bytes[52] = 19;
    assertThatThrownBy(Parsed.of(bytes)::samples)
        .isInstanceOf(DamagedRecordException.class)
        .hasMessageContaining("encoding 19");
  }

  @Property(seed = "1", tries = 300)
  void readsBackWhatItWrites(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int count,
      @ForAll @IntRange(min = 1, max = 32) int bits)
      throws Exception {
    Random random = new Random(seed);
    int[] samples = random.ints(count).map(x -> x >> (32 - bits + random.nextInt(bits))).toArray();
    assertThat(Parsed.of(written(40, samples)).samples())
        .isEqualTo(Arrays.stream(samples).asDoubleStream().toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 0.1, 62.5, 75, 39.99993896484375})
  void keepsTimeAndRate(double rateHz) throws IOException {
    long before = 0;
    for (WaveformRecord record : Parsed.of(written(rateHz, noise(5000))).records()) {
      assertThat(record.channel()).isEqualTo(ID);
      assertThat(record.rateHz()).isEqualTo(rateHz);
      assertThat(record.startNanos() - START)
          .isCloseTo((long) (before * 1e9 / rateHz), within(501L));
      before += record.sampleCount();
    }
    assertThat(before).isEqualTo(5000);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 512", "1300, 100", "1024, 7", "1280, 256"})
  void losesOnlyTheRecordWithBytesMissing(int from, int missing) throws Exception {
    byte[] whole = written(40, noise(400_000));
    ByteArrayOutputStream cut = new ByteArrayOutputStream();
    cut.write(whole, 0, from);
    cut.write(whole, from + missing, whole.length - from - missing);
    List<Long> expected = new ArrayList<>(Parsed.of(whole).starts());
    expected.remove(from / 512);

    Parsed file = Parsed.of(cut.toByteArray());

    assertThat(file.starts()).isEqualTo(expected);
    assertThat(file.damaged()).isEqualTo(missing == 512 ? 0 : 1);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "record of 2 GB, 54, 0x1f00",
    "record that swallows its neighbours, 54, 0x0b00",
    "more samples than fit, 30, 0xffff",
    "a sample every nine hours, 32, 0x8001",
    "data past the end, 44, 0x7000",
    "blockettes of the next record, 46, 0x0230",
    "year 9999, 20, 0x270f"
  })
  void skipsAnAbsurdHeader(String what, int offset, String value) throws IOException {
    byte[] bytes = written(40, noise(5000));
    List<Long> expected = new ArrayList<>(Parsed.of(bytes).starts());
    expected.remove(1);
    ByteBuffer.wrap(bytes).putShort(512 + offset, Integer.decode(value).shortValue());

    assertThat(Parsed.of(bytes).starts()).as(what).isEqualTo(expected);
    assertThat(Parsed.of(bytes).damaged()).isEqualTo(1);
  }

  @Test
  void remarksOnAFlippedLowBit() throws Exception {
    byte[] bytes = written(40, noise(5000));
    double[] sound = Parsed.of(bytes).records().get(0).decode();
    assertThat(Parsed.of(bytes).records().get(0).doubt()).isEmpty();
    bytes[203] ^= 1;
    assertThat(Parsed.of(bytes).records().get(0).doubt()).isPresent();
    assertThat(Parsed.of(bytes).records().get(0).decode()).containsExactly(sound, within(1.0));
  }

  @Test
  void refusesAStepThatTheLastSampleDoesNotBearOut() throws IOException {
    byte[] bytes =
        written(40, IntStream.range(0, 100).map(i -> i % 7 + (i < 50 ? 0 : 100_000)).toArray());
    ByteBuffer frames = ByteBuffer.wrap(bytes);
    int last = frames.getShort(44) + 8;
    frames.putInt(last, frames.getInt(last) - 100_000);
    assertThatThrownBy(Parsed.of(bytes).records().get(0)::decode)
        .isInstanceOf(DamagedRecordException.class);
  }

  @Property(seed = "2", tries = 500)
  void randomDamageSparesTheOtherRecords(@ForAll long seed) throws Exception {
    byte[] bytes = written(40, noise(2000));
    List<Long> spared = new ArrayList<>(Parsed.of(bytes).starts());
    spared.remove(2);
    Random random = new Random(seed);
    for (int i = 0; i < 4; i++) {
      bytes[1024 + random.nextInt(100)] = (byte) random.nextInt();
    }
    Parsed file = Parsed.of(bytes);
    assertThat(file.starts()).containsAll(spared);
    for (WaveformRecord record : file.records()) {
      try {
        assertThat(record.decode()).hasSize(record.sampleCount());
      } catch (DamagedRecordException e) {
        assertThat(file.headers().get(file.records().indexOf(record)).offset()).isEqualTo(1024);
      }
    }
  }

  @Test
  void decodesThreeByteIntegers() throws DamagedRecordException {
    ByteBuffer data = ByteBuffer.wrap(new byte[] {-1, -1, -2, 1, -128, 3});
    assertThat(SampleEncoding.INT24.decode(data, 2)).containsExactly(-2, 0x018003);
  }

  @Property(seed = "3", tries = 300)
  void decodesSteimAsSeedCodecDoes(
      @ForAll long seed, @ForAll boolean steim2, @ForAll @IntRange(min = 1, max = 28) int bits)
      throws Exception {
    Random random = new Random(seed);
    int[] samples = random.ints(500).map(x -> x >> (32 - bits + random.nextInt(bits))).toArray();
    var block = steim2 ? Steim2.encode(samples, 7) : Steim1.encode(samples, 7);
    byte[] frames = block.getEncodedData();
    int count = block.getNumSamples();
    int[] expected =
        steim2 ? Steim2.decode(frames, count, false) : Steim1.decode(frames, count, false);
    assertThat(SteimFrames.decode(ByteBuffer.wrap(frames), count, steim2))
        .isEqualTo(Arrays.stream(expected).asDoubleStream().toArray());
  }

  @Test
  void tellsSteim2FromSteim1WithoutBlockette1000() throws Exception {
    byte[] bytes = written(40, noise(5000));
    double[] expected = Parsed.of(bytes).samples();
    for (int at = 0; at < bytes.length; at += 512) {
      ByteBuffer.wrap(bytes).putShort(at + 46, (short) 0);
    }
    assertThat(Parsed.of(bytes).samples()).isEqualTo(expected);
  }

  @Test
  void readsBothVersionsInOneFile() throws Exception {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    for (String version : List.of("3", "2", "3")) {
      both.write(bytes("testdata-3channel-signal.mseed" + version));
    }
    Parsed file = Parsed.of(both.toByteArray());
    assertThat(file.samples()).hasSize(3 * 12_600);
    assertThat(file.damaged()).isZero();
    assertThat(file.records().stream().map(r -> r.channel().toString()).distinct())
        .containsExactly("IU.COLA.00.LH1", "IU.COLA.00.LH2", "IU.COLA.00.LHZ");
  }

  @Test
  void theCrcCostsAVersion3RecordAnyFlippedBit() throws IOException {
    byte[] bytes = bytes("reference-testdata-int32.mseed3");
    Parsed whole = Parsed.of(bytes);
    RecordHeader second = whole.headers().get(1);
    List<Long> others = new ArrayList<>(whole.starts());
    others.remove(1);
    for (int i = 0; i < second.length(); i++) {
      byte[] flipped = bytes.clone();
      flipped[(int) second.offset() + i] ^= (byte) (1 << (i % 8));
      assertThat(Parsed.of(flipped).starts()).isEqualTo(others);
      assertThat(Parsed.of(flipped).damaged()).isEqualTo(1);
    }
  }

  @Test
  void aVersion3RecordMayStateAPeriodOrHoldText() throws IOException {
    byte[] bytes = bytes("reference-testdata-int16.mseed3");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putDouble(16, -10);
    assertThat(Parsed.of(Parsed.withCrc(bytes)).records().get(0).rateHz()).isEqualTo(0.1);
    bytes[15] = 0;
    assertThat(Parsed.of(Parsed.withCrc(bytes)).records()).isEmpty();
    assertThat(Parsed.of(bytes).damaged()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "FDSN:XX_TEST__B_H_Z, XX.TEST..BHZ",
    "FDSN:XX2024_LONGNAME_A-1_B_HH_Z, XX2024.LONGNAME.A-1.B_HH_Z",
    "urn:a.b, .urn:a_b.."
  })
  void readsSourceIdentifiers(String sourceId, String channel) {
    assertThat(MiniSeed3Header.channelOf(sourceId)).hasToString(channel);
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(SharedData.path("formats/miniseed/" + name));
  }

  private static Parsed shared(String name) throws IOException {
    return Parsed.of(bytes(name));
  }

  private static int[] noise(int count) {
    return new Random(1).ints(count, 1, 2000).toArray();
  }

  private static byte[] written(double rateHz, int[] samples) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    MiniSeedWriter.write(out, ID, START, rateHz, samples, 512);
    return out.toByteArray();
  }
}
