package org.reprise.jobs.waveform;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/** The header of an evenly sampled binary SAC time series, version 6 or 7. */
record SacHeader(
    ChannelId channel,
    long startNanos,
    double rateHz,
    int sampleCount,
    boolean bigEndian,
    @Nullable Double latitude,
    @Nullable Double longitude) {

  static final int BYTES = 632;

  private static final int UNDEFINED = -12345;
  private static final int TIME_SERIES = 1;

  // Byte offsets, under SAC's own names.
  private static final int DELTA = 0;
  private static final int B = 20;
  private static final int STLA = 124;
  private static final int STLO = 128;
  private static final int NZYEAR = 280;
  private static final int NZJDAY = 284;
  private static final int NZHOUR = 288;
  private static final int NZMIN = 292;
  private static final int NZSEC = 296;
  private static final int NZMSEC = 300;
  private static final int NVHDR = 304;
  private static final int NPTS = 316;
  private static final int IFTYPE = 340;
  private static final int LEVEN = 420;
  private static final int KSTNM = 440;
  private static final int KHOLE = 464;
  private static final int KCMPNM = 600;
  private static final int KNETWK = 608;

  /** Null if the file does not start with such a header. */
  static @Nullable SacHeader read(ByteSource source) throws IOException {
    if (source.length() < BYTES) {
      return null;
    }
    byte[] bytes = new byte[BYTES];
    source.readFully(0, bytes, 0, BYTES);
    ByteBuffer words = ByteBuffer.wrap(bytes);
    if (!hasKnownVersion(words) && !hasKnownVersion(words.order(ByteOrder.LITTLE_ENDIAN))) {
      return null;
    }
    float delta = words.getFloat(DELTA);
    double startSeconds = referenceMillis(words) / 1e3 + beginSeconds(words);
    boolean valid =
        integer(words, IFTYPE, TIME_SERIES) == TIME_SERIES
            && integer(words, LEVEN, 1) == 1
            && words.getInt(NPTS) >= 0
            && RecordHeader.isPlausible(1, 1.0 / delta)
            && Math.abs(startSeconds) < 4.2e9; // false for NaN; about the years 1837 to 2103
    if (!valid) {
      return null;
    }
    boolean located = Math.abs(words.getFloat(STLA)) <= 90 && Math.abs(words.getFloat(STLO)) <= 360;
    return new SacHeader(
        new ChannelId(
            text(bytes, KNETWK), text(bytes, KSTNM), text(bytes, KHOLE), text(bytes, KCMPNM)),
        Math.round(referenceMillis(words)) * 1_000_000
            + Math.round(beginSeconds(words) * 1e6) * 1000,
        intendedRateHz(delta),
        words.getInt(NPTS),
        words.order() == ByteOrder.BIG_ENDIAN,
        located ? decimal(words.getFloat(STLA)) : null,
        located ? decimal(words.getFloat(STLO)) : null);
  }

  /**
   * The simplest rate or interval that the float32 could stand for. Taken literally, an interval of
   * 0.01 would put the end of a day 2 ms out. Writers miss by a last bit, so that is allowed too.
   */
  static double intendedRateHz(float delta) {
    double tolerance = 1.5 * Math.ulp(delta);
    for (int digits = 1; digits <= 6; digits++) {
      MathContext precision = new MathContext(digits);
      double rate = new BigDecimal(1.0 / delta, precision).doubleValue();
      if (Math.abs(1 / rate - delta) <= tolerance) {
        return rate;
      }
      double interval = new BigDecimal(delta, precision).doubleValue();
      if (Math.abs(interval - delta) <= tolerance) {
        return 1 / interval;
      }
    }
    return 1.0 / delta;
  }

  private static boolean hasKnownVersion(ByteBuffer words) {
    return words.getInt(NVHDR) == 6 || words.getInt(NVHDR) == 7;
  }

  /** A whole number, or NaN for an impossible year. An unset reference time is 1970. */
  private static double referenceMillis(ByteBuffer words) {
    int year = integer(words, NZYEAR, 1970);
    if (year >= 0 && year < 100) {
      year += 1900;
    }
    if (year < 1900 || year > 2100) {
      return Double.NaN;
    }
    double days = LocalDate.of(year, 1, 1).toEpochDay() - 1.0 + integer(words, NZJDAY, 1);
    double minutes = (days * 24 + integer(words, NZHOUR, 0)) * 60 + integer(words, NZMIN, 0);
    return (minutes * 60 + integer(words, NZSEC, 0)) * 1000 + integer(words, NZMSEC, 0);
  }

  private static double beginSeconds(ByteBuffer words) {
    return words.getFloat(B) == UNDEFINED ? 0 : decimal(words.getFloat(B));
  }

  /** The short decimal that the writer most likely had, rather than its binary neighbour. */
  private static double decimal(float value) {
    return Double.parseDouble(Float.toString(value));
  }

  private static int integer(ByteBuffer words, int offset, int whenUndefined) {
    return words.getInt(offset) == UNDEFINED ? whenUndefined : words.getInt(offset);
  }

  private static String text(byte[] bytes, int offset) {
    String text = HeaderText.read(bytes, offset, 8);
    return text.equals(Integer.toString(UNDEFINED)) ? "" : text;
  }
}
