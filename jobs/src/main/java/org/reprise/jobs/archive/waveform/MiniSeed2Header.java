package org.reprise.jobs.archive.waveform;

import java.time.LocalDate;

/**
 * The fixed header and blockettes 100, 1000 and 1001 of a data record (SEED manual 2.4, chapter 8).
 * One instance is overwritten for record after record, since years of headers pass through it.
 */
final class MiniSeed2Header {
  static final int BYTES = 48;

  /** Where the station, location, channel and network codes lie: 5, 2, 3 and 2 characters. */
  static final int CODES_OFFSET = 8;

  static final int CODES_BYTES = 12;

  /** Blockette offsets have 16 bits, and the longest one read here has 12 bytes. */
  static final int MAX_BYTES = (1 << 16) + 12;

  private static final int FIRST_YEAR = 1900;
  private static final int LAST_YEAR = 2100;
  private static final int CORRECTION_APPLIED = 0x02;
  private static final long NANOS_PER_TICK = 100_000;

  long startNanos;
  double rateHz;
  int sampleCount;
  int dataOffset;
  int encoding;
  int version;
  boolean bigEndianData;

  /** Zero when there is no blockette 1000. */
  int recordBytes;

  /** How far the blockettes that were read reach. Past the record, they were another record's. */
  int blockettesEnd;

  /** Whether the bytes look like a fixed header. Random bytes pass less than once in 10^18. */
  static boolean startsAt(byte[] b, int at, int limit) {
    if (at + BYTES > limit) {
      return false;
    }
    int quality = b[at + 6];
    if (quality != 'D' && quality != 'R' && quality != 'Q' && quality != 'M') {
      return false;
    }
    for (int i = at; i < at + 6; i++) {
      if (!isDigit(b[i]) && !isBlank(b[i])) {
        return false;
      }
    }
    return isBlank(b[at + 7])
        && u8(b, at + 24) < 24
        && u8(b, at + 25) < 60
        && u8(b, at + 26) <= 60
        && (hasDate(b, at, true) || hasDate(b, at, false));
  }

  /** V, A, S or T for a volume's control record, a space for a filler record, otherwise zero. */
  static int controlType(byte[] b, int at) {
    for (int i = at; i < at + 6; i++) {
      if (!isDigit(b[i])) {
        return 0;
      }
    }
    boolean known = "VAST ".indexOf(b[at + 6]) >= 0 && (b[at + 7] == ' ' || b[at + 7] == '*');
    return known ? b[at + 6] : 0;
  }

  /** Reads a header that passed {@link #startsAt}. False if its blockettes make no sense. */
  boolean parse(byte[] b, int at, int limit) {
    boolean big = hasDate(b, at, true);
    long day = LocalDate.of(u16(b, at + 20, big), 1, 1).toEpochDay() + u16(b, at + 22, big) - 1;
    long seconds = day * 86_400 + b[at + 24] * 3600L + b[at + 25] * 60L + b[at + 26];
    long ticks = u16(b, at + 28, big);
    if ((b[at + 36] & CORRECTION_APPLIED) == 0) {
      ticks += i32(b, at + 40, big);
    }
    startNanos = seconds * 1_000_000_000 + ticks * NANOS_PER_TICK;
    version = 1 + "RDQM".indexOf(b[at + 6]);
    sampleCount = u16(b, at + 30, big);
    rateHz = nominalRateHz((short) u16(b, at + 32, big), (short) u16(b, at + 34, big));
    dataOffset = u16(b, at + 44, big);
    encoding = SampleEncoding.UNSTATED.code();
    bigEndianData = big;
    recordBytes = 0;
    blockettesEnd = 0;
    return parseBlockettes(b, at, limit, big);
  }

  private boolean parseBlockettes(byte[] b, int at, int limit, boolean big) {
    int earliest = BYTES;
    int offset = u16(b, at + 46, big);
    while (offset != 0) {
      int p = at + offset;
      if (offset < earliest || p + 8 > limit || (recordBytes > 0 && offset + 8 > recordBytes)) {
        // A stray last link does no harm once the layout is known.
        return recordBytes > 0;
      }
      switch (u16(b, p, big)) {
        case 100 -> useMeasuredRate(Float.intBitsToFloat(i32(b, p + 4, big)));
        case 1000 -> {
          int exponent = b[p + 6];
          if (exponent < 6 || exponent > 20) {
            return false;
          }
          encoding = u8(b, p + 4);
          bigEndianData = b[p + 5] != 0;
          recordBytes = 1 << exponent;
        }
        case 1001 -> startNanos += b[p + 5] * 1000L;
        default -> {}
      }
      blockettesEnd = offset + 8;
      earliest = offset + 4;
      offset = u16(b, p + 2, big);
    }
    return true;
  }

  /** Where the two rates agree to float precision, the nominal one is the exact one. */
  private void useMeasuredRate(float measuredHz) {
    if (measuredHz != 0 && measuredHz != (float) rateHz) {
      rateHz = measuredHz;
    }
  }

  /** A negative factor or multiplier divides. */
  private static double nominalRateHz(int factor, int multiplier) {
    double numerator = (factor < 0 ? 1.0 : factor) * Math.max(1, multiplier);
    double denominator = (double) Math.max(1, -factor) * Math.max(1, -multiplier);
    return numerator / denominator;
  }

  /** No flag gives the header's byte order; it is the one in which the date makes sense. */
  private static boolean hasDate(byte[] b, int at, boolean big) {
    return isDate(u16(b, at + 20, big), u16(b, at + 22, big));
  }

  static boolean isDate(int year, int day) {
    return year >= FIRST_YEAR && year <= LAST_YEAR && day >= 1 && day <= 366;
  }

  private static boolean isDigit(byte c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isBlank(byte c) {
    return c == ' ' || c == 0;
  }

  private static int u8(byte[] b, int at) {
    return b[at] & 0xff;
  }

  private static int u16(byte[] b, int at, boolean big) {
    return big ? u8(b, at) << 8 | u8(b, at + 1) : u8(b, at + 1) << 8 | u8(b, at);
  }

  private static int i32(byte[] b, int at, boolean big) {
    int first = u16(b, at, big);
    int second = u16(b, at + 2, big);
    return big ? first << 16 | second : second << 16 | first;
  }
}
