package org.reprise.jobs.archive.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.SharedData;
import org.reprise.jobs.archive.waveform.DamagedRecordException;
import org.reprise.jobs.archive.waveform.WaveformRecord;

/**
 * Damaged files end in data or a stated problem, and never in more samples than their bytes hold.
 */
class MutatedWaveformsTest {
  private static final int TRIES = Integer.getInteger("reprise.mutations", 100);
  private static final byte[] EXTREMES = {0, -1, 127, -128, '9', '-', ' ', '\n', '/', ':', 'e'};

  private final Configuration hadoop = new Configuration();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "miniseed/int32_Steim2_littleEndian.mseed, plain",
    "miniseed/BW.BGLD.__.EHE.D.2008.001.first_10_records, plain",
    "miniseed/RJOB.BW.EHZ.D.300806.0000.fullseed, plain",
    "miniseed/mseed_no_blkt_1000.mseed, plain",
    "miniseed/SRO_encoding.mseed, plain",
    "miniseed/reference-testdata-steim2.mseed3, plain",
    "miniseed/reference-testdata-int16.mseed3, fresh CRC",
    "miniseed/test.mseed, gzip",
    "sac/test.sac, plain",
    "sac/test.sac, version 7",
    "sac/seism.sac, gzip",
    "css/test_css.wfdisc, plain",
    "css/test_nnsa.wfdisc, plain"
  })
  void endsInDataOrAProblem(String name, String form) throws IOException {
    for (String samples : List.of("201101311155.10.be.w", "201101311155.10.le.w")) {
      Files.copy(SharedData.path("formats/css/" + samples), folder.resolve(samples));
    }
    byte[] original = Files.readAllBytes(SharedData.path("formats/" + name));
    long mostSamples = name.startsWith("css") ? 6 * 57_600 : 4L * original.length;
    if (form.equals("gzip")) {
      original = ExtentReaderTest.gzip(original);
    } else if (form.equals("version 7")) {
      original = Arrays.copyOf(original, original.length + 176);
      original[304] = 7;
    }
    Random random = new Random(name.hashCode());
    int withData = 0;
    int withComplaint = 0;
    for (int i = 0; i < TRIES; i++) {
      byte[] bytes = mutated(original, random);
      if (form.equals("fresh CRC") && bytes.length >= 32) {
        ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(28, 0);
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        fields.putInt(28, (int) crc.getValue());
      }
      String file = Files.write(folder.resolve("mutant"), bytes).toString();
      List<WaveformRecord> records = new ArrayList<>();
      FileSurvey survey = FileSurveys.forEachRecord(hadoop, file, records::add);

      assertThat(records.stream().mapToLong(WaveformRecord::sampleCount).sum())
          .isLessThanOrEqualTo(mostSamples);
      records.forEach(MutatedWaveformsTest::decodesOrSaysWhy);
      var again = new ExtentReader(hadoop, survey.extents()).read(Long.MIN_VALUE, Long.MAX_VALUE);
      assertThat(again.values().stream().mapToInt(List::size).sum())
          .as("records found again through the extents, try %d", i)
          .isEqualTo(records.size());
      withData += records.isEmpty() ? 0 : 1;
      withComplaint += survey.problem() != null || survey.damagedRecords() > 0 ? 1 : 0;
    }
    assertThat(withData).isPositive();
    assertThat(withComplaint).isPositive();
  }

  private static void decodesOrSaysWhy(WaveformRecord record) {
    assertThat(record.endNanos()).isGreaterThan(record.startNanos());
    try {
      assertThat(record.decode()).hasSize(record.sampleCount());
    } catch (DamagedRecordException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  /** Overwrites, cuts or shifts bytes, most often near the start, where a header lies. */
  private static byte[] mutated(byte[] original, Random random) {
    byte[] bytes = original.clone();
    for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
      int reach = new int[] {64, 440, bytes.length}[random.nextInt(3)];
      int at = random.nextInt(Math.min(reach, bytes.length));
      switch (random.nextInt(10)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> {
          int to = random.nextInt(bytes.length);
          System.arraycopy(bytes, at, bytes, to, bytes.length - Math.max(at, to));
        }
        case 2, 3, 4 ->
            Arrays.fill(
                bytes,
                at,
                Math.min(bytes.length, at + 1 + random.nextInt(4)),
                EXTREMES[random.nextInt(EXTREMES.length)]);
        case 5, 6 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> bytes[at] = (byte) random.nextInt();
      }
    }
    return bytes;
  }
}
