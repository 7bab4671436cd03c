package org.reprise.jobs.archive.waveform;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sample encodings, by their codes in SEED's blockette 1000. Negative codes are not SEED's. */
enum SampleEncoding {
  INT16(1, 2),
  INT24(2, 3),
  INT32(3, 4),
  FLOAT32(4, 4),
  FLOAT64(5, 8),
  STEIM1(10, 0),
  STEIM2(11, 0),
  GEOSCOPE24(12, 3),
  GEOSCOPE16_3(13, 2),
  GEOSCOPE16_4(14, 2),
  CDSN(16, 2),
  SRO(30, 2),
  DWWSSN(32, 2),
  /** A record from before blockette 1000 existed. These are nearly always Steim 1. */
  UNSTATED(-1, 0),
  // A wfdisc's numbers in text of a fixed width.
  TEXT12(-2, 12),
  TEXT15(-3, 15),
  TEXT24(-4, 24);

  static final int STEIM_FRAME_BYTES = 64;

  private static final SampleEncoding[] ALL = values();

  private static final int[] CDSN_FACTORS = {1, 4, 16, 128};

  private final int code;
  private final int sampleBytes;

  SampleEncoding(int code, int sampleBytes) {
    this.code = code;
    this.sampleBytes = sampleBytes;
  }

  static @Nullable SampleEncoding of(int code) {
    for (SampleEncoding encoding : ALL) {
      if (encoding.code == code) {
        return encoding;
      }
    }
    return null;
  }

  static String whyUnsupported(int code) {
    String name =
        switch (code) {
          case 15 -> " (USNSN)";
          case 17 -> " (Graefenberg)";
          case 18 -> " (IPG)";
          case 19 -> " (Steim 3)";
          case 31 -> " (HGLP)";
          case 33 -> " (RSTN)";
          default -> "";
        };
    return "SEED encoding " + code + name + " is not supported; convert the file to Steim 2";
  }

  int code() {
    return code;
  }

  /** Zero for the compressed encodings. */
  int sampleBytes() {
    return sampleBytes;
  }

  /** No more samples than this fit. A Steim frame has 15 words, of up to 4 or 7 differences. */
  int capacity(int bytes) {
    return sampleBytes > 0
        ? bytes / sampleBytes
        : bytes / STEIM_FRAME_BYTES * 15 * (this == STEIM1 ? 4 : 7);
  }

  /** Decodes {@code count} samples, at most the {@link #capacity}. */
  double[] decode(ByteBuffer data, int count) throws DamagedRecordException {
    return switch (this) {
      case INT16, DWWSSN -> fill(count, i -> data.getShort(2 * i));
      case INT24, GEOSCOPE24 -> fill(count, i -> int24(data, 3 * i));
      case INT32 -> fill(count, i -> data.getInt(4 * i));
      case FLOAT32 -> fill(count, i -> data.getFloat(4 * i));
      case FLOAT64 -> fill(count, i -> data.getDouble(8 * i));
      case STEIM1, STEIM2 -> SteimFrames.decode(data, count, this == STEIM2);
      case UNSTATED -> SteimFrames.decodeEither(data, count);
      case GEOSCOPE16_3 -> fill(count, i -> geoscope(data.getShort(2 * i) & 0x7fff));
      case GEOSCOPE16_4 -> fill(count, i -> geoscope(data.getShort(2 * i) & 0xffff));
      case CDSN -> fill(count, i -> cdsn(data.getShort(2 * i) & 0xffff));
      case SRO -> sro(data, count);
      case TEXT12, TEXT15, TEXT24 -> text(data, count);
    };
  }

  /** Twelve bits offset by 2048, divided by two to the power of the bits above them. */
  private static double geoscope(int word) {
    return Math.scalb((word & 0xfff) - 2048.0, -(word >> 12));
  }

  /** Fourteen bits offset by 8191, times the factor that the top two bits choose. */
  private static double cdsn(int word) {
    return ((word & 0x3fff) - 8191.0) * CDSN_FACTORS[word >> 14];
  }

  /** Twelve signed bits, times two to the power of ten less the top four bits. */
  private static double[] sro(ByteBuffer data, int count) throws DamagedRecordException {
    double[] samples = new double[count];
    for (int i = 0; i < count; i++) {
      int word = data.getShort(2 * i) & 0xffff;
      int exponent = 10 - (word >> 12);
      if (exponent < 0) {
        throw new DamagedRecordException("an SRO gain code is out of range");
      }
      samples[i] = ((word << 20) >> 20) << exponent;
    }
    return samples;
  }

  private double[] text(ByteBuffer data, int count) throws DamagedRecordException {
    String text = StandardCharsets.ISO_8859_1.decode(data).toString();
    try {
      return fill(
          count, i -> Double.parseDouble(text.substring(i * sampleBytes, (i + 1) * sampleBytes)));
    } catch (NumberFormatException e) {
      throw new DamagedRecordException("a sample in text is not a number", e);
    }
  }

  private static int int24(ByteBuffer data, int at) {
    boolean big = data.order() == ByteOrder.BIG_ENDIAN;
    return data.get(big ? at : at + 2) << 16 | (data.getShort(big ? at + 1 : at) & 0xffff);
  }

  private static double[] fill(int count, IntToDoubleFunction sample) {
    double[] samples = new double[count];
    Arrays.setAll(samples, sample);
    return samples;
  }
}
