package org.reprise.catalog.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a file that no reader takes seems to be, from its first bytes. */
public final class Lookalikes {
  private record Kind(Pattern start, String name) {
    Kind(String start, String name) {
      this(Pattern.compile(start, Pattern.DOTALL), name);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind("PK\\x03\\x04", "a zip archive or a workbook"),
          new Kind("BZh\\d|.7zXZ\\x00|\\x28.\\x2f.\\x04", "compressed with bzip2, xz or zstd"),
          new Kind(".{257}ustar", "a tar archive"),
          new Kind(".HDF\\r\\n", "HDF5, such as ASDF or PH5"),
          new Kind("%PDF-", "a PDF document"),
          new Kind(".PNG\\r\\n|GIF8|.{6}JFIF", "a picture"),
          new Kind("PAR1", "a Parquet table"),
          new Kind("SQLite format", "an SQLite database"),
          new Kind("version https://git-lfs", "a Git LFS pointer, not the file itself"),
          new Kind("\\d{6}V ", "dataless SEED"),
          new Kind("(?i)\\s*<(!doctype html|html)", "a web page"),
          new Kind("\\s*<.*?FDSNStationXML", "StationXML"),
          new Kind("\\s*<.*?quakeml", "QuakeML"),
          new Kind("\\s*<.*?<seiscomp", "SeisComP XML"),
          new Kind("\\s*<[?\\w]", "XML"),
          new Kind("\\s*(\\{\\s*\"|\\[\\s*\\{)", "JSON"),
          new Kind("(.*\\n)?WID[12] ", "GSE waveforms in text"),
          new Kind(".*B050F03", "a RESP file"),
          new Kind("(.*\\n)?ZEROS\\s+\\d", "SAC poles and zeros"),
          new Kind("TIMESERIES ", "samples in text"),
          new Kind(
              " \\d{4} [ \\d]{4} [ \\d]{4} [ \\d.]{4}[^\\n]{59}1\\r?\\n", "a Nordic catalogue"),
          new Kind("[^\\x00\\n]*[,;\\t|][^\\x00\\n]*\\n[^\\x00\\n]*[,;\\t|]", "a table in text"));

  private Lookalikes() {}

  /** The head has a character for each byte, or is decoded text. */
  public static Optional<String> of(String head) {
    String start = head.substring(0, Math.min(2000, head.length()));
    return KINDS.stream()
        .filter(kind -> kind.start.matcher(start).lookingAt())
        .map(Kind::name)
        .findFirst();
  }
}
