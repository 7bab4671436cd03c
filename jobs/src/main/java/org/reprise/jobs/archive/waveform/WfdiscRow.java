package org.reprise.jobs.archive.waveform;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Gain;

/**
 * One line of a CSS3.0 or KB Core wfdisc table.
 *
 * @param path of the sample file, relative to the table's folder unless it starts with a slash
 * @param offset of the first sample in that file, in bytes
 */
record WfdiscRow(
    ChannelId channel,
    long startNanos,
    double rateHz,
    int sampleCount,
    @Nullable Gain gain,
    boolean reversed,
    String datatype,
    String path,
    long offset) {

  /** Column widths up to foff, with a blank after each. KB Core differs only in a wider wfid. */
  private static final int[] CSS = {6, 8, 17, 8, 8, 8, 17, 8, 11, 16, 16, 6, 1, 2, 1, 64, 32, 10};

  private static final int[] KB = {6, 8, 17, 9, 8, 8, 17, 8, 11, 16, 16, 6, 1, 2, 1, 64, 32, 10};

  private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

  private static final int STA = 0;
  private static final int CHAN = 1;
  private static final int TIME = 2;
  private static final int NSAMP = 7;
  private static final int SAMPRATE = 8;
  private static final int CALIB = 9;
  private static final int CALPER = 10;
  private static final int SEGTYPE = 12;
  private static final int DATATYPE = 13;
  private static final int DIR = 15;
  private static final int DFILE = 16;
  private static final int FOFF = 17;

  /** The years 1900 to 2100, as for the other formats. */
  private static final double FIRST_SECOND = -2_208_988_800.0;

  private static final double LAST_SECOND = 4_133_980_800.0;

  /**
   * Null if the line is no such row. Rows whose columns have lost their alignment are read too.
   *
   * @param line one character for each byte
   */
  static @Nullable WfdiscRow parse(String line) {
    if (line.startsWith(BYTE_ORDER_MARK)) {
      line = line.substring(BYTE_ORDER_MARK.length());
    }
    WfdiscRow row = of(columns(line, CSS));
    if (row == null) {
      row = of(columns(line, KB));
    }
    return row != null ? row : of(List.of(line.strip().split("\\s+", -1)));
  }

  /** Stops where a value runs into the blank between two columns. */
  private static List<String> columns(String line, int[] widths) {
    List<String> values = new ArrayList<>();
    int from = 0;
    for (int width : widths) {
      int to = Math.min(from + width, line.length());
      if (from >= to || (to < line.length() && !Character.isWhitespace(line.charAt(to)))) {
        break;
      }
      values.add(line.substring(from, to).strip());
      from = to + 1;
    }
    return values;
  }

  private static @Nullable WfdiscRow of(List<String> values) {
    if (values.size() <= FOFF || values.get(DATATYPE).length() != 2) {
      return null;
    }
    try {
      double seconds = Double.parseDouble(values.get(TIME));
      double rateHz = Double.parseDouble(values.get(SAMPRATE));
      int count = Integer.parseInt(values.get(NSAMP));
      long offset = Long.parseLong(values.get(FOFF));
      boolean valid =
          count >= 0
              && offset >= 0
              && RecordHeader.isPlausible(1, rateHz)
              && seconds >= FIRST_SECOND
              && seconds + count / rateHz <= LAST_SECOND;
      if (!valid) {
        return null;
      }
      String dir = values.get(DIR);
      String path = (dir.isEmpty() || dir.equals("-") ? "" : dir + "/") + values.get(DFILE);
      return new WfdiscRow(
          new ChannelId("", printable(values.get(STA)), "", printable(values.get(CHAN))),
          Math.round(seconds * 1e6) * 1000,
          rateHz,
          count,
          gain(number(values.get(CALIB)), number(values.get(CALPER)), values.get(SEGTYPE)),
          number(values.get(CALIB)) < 0,
          printable(values.get(DATATYPE)),
          new String(path.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8)
              .replaceAll("\\p{Cntrl}", "_"),
          offset);
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /**
   * Calib is nanometres per count at the period calper. As a velocity sensitivity it stays
   * comparable when calper changes. Antelope marks a calib of velocity or acceleration in segtype.
   */
  private static @Nullable Gain gain(double calib, double calperSeconds, String segtype) {
    if (!(Math.abs(calib) > 1e-30 && Math.abs(calib) < 1e30)) {
      return null;
    }
    if (segtype.equals("V") || segtype.equals("A")) {
      return new Gain(
          1 / calib, (segtype.equals("V") ? "nm/s" : "nm/s**2") + RecordHeader.CALIB_MARK);
    }
    return calperSeconds > 1e-9 && calperSeconds < 1e9
        ? new Gain(calperSeconds / (2 * Math.PI * calib), "nm/s" + RecordHeader.CALIB_MARK)
        : new Gain(1 / calib, "nm" + RecordHeader.CALIB_MARK);
  }

  private static double number(String text) {
    return text.isEmpty() || text.equals("-") ? Double.NaN : Double.parseDouble(text);
  }

  private static String printable(String text) {
    return text.replaceAll("[^ -~]", "_");
  }
}
