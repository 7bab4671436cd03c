package org.reprise.jobs.waveform;

import edu.iris.dmc.seedcodec.Steim1;
import edu.iris.dmc.seedcodec.Steim2;
import edu.iris.dmc.seedcodec.SteimException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Sample encodings, by their codes in SEED's blockette 1000. */
enum SampleEncoding {
  INT16(1),
  INT24(2),
  INT32(3),
  FLOAT32(4),
  FLOAT64(5),
  STEIM1(10),
  STEIM2(11);

  static final int STEIM_FRAME_BYTES = 64;

  private static final SampleEncoding[] ALL = values();

  private final int code;

  SampleEncoding(int code) {
    this.code = code;
  }

  static @Nullable SampleEncoding of(int code) {
    for (SampleEncoding encoding : ALL) {
      if (encoding.code == code) {
        return encoding;
      }
    }
    return null;
  }

  int code() {
    return code;
  }

  /** No more samples than this fit. A Steim frame has 15 words, of up to 4 or 7 differences. */
  int capacity(int bytes) {
    return switch (this) {
      case INT16 -> bytes / 2;
      case INT24 -> bytes / 3;
      case INT32, FLOAT32 -> bytes / 4;
      case FLOAT64 -> bytes / 8;
      case STEIM1 -> bytes / STEIM_FRAME_BYTES * 15 * 4;
      case STEIM2 -> bytes / STEIM_FRAME_BYTES * 15 * 7;
    };
  }

  /** Decodes {@code count} samples, at most the {@link #capacity}. */
  double[] decode(ByteBuffer data, int count) throws DamagedRecordException {
    return switch (this) {
      case INT16 -> fill(count, i -> data.getShort(2 * i));
      case INT24 -> fill(count, i -> int24(data, 3 * i));
      case INT32 -> fill(count, i -> data.getInt(4 * i));
      case FLOAT32 -> fill(count, i -> data.getFloat(4 * i));
      case FLOAT64 -> fill(count, i -> data.getDouble(8 * i));
      case STEIM1, STEIM2 -> steim(data, count);
    };
  }

  private double[] steim(ByteBuffer data, int count) throws DamagedRecordException {
    byte[] frames = new byte[data.capacity() / STEIM_FRAME_BYTES * STEIM_FRAME_BYTES];
    data.get(0, frames);
    boolean swap = data.order() == ByteOrder.LITTLE_ENDIAN;
    int[] decoded;
    try {
      decoded =
          this == STEIM1 ? Steim1.decode(frames, count, swap) : Steim2.decode(frames, count, swap);
    } catch (SteimException | IndexOutOfBoundsException e) {
      throw new DamagedRecordException("the Steim frames are malformed", e);
    }
    // The first frame repeats the last sample as a check. Some writers leave that word zero.
    int expectedLast = data.getInt(8);
    if (expectedLast != 0 && expectedLast != decoded[count - 1]) {
      throw new DamagedRecordException("the Steim differences do not add up to the last sample");
    }
    double[] samples = new double[count];
    for (int i = 0; i < count; i++) {
      samples[i] = decoded[i];
    }
    return samples;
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
