package org.reprise.catalog.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.util.zip.GZIPInputStream;

/** Turns the bytes of users' files into text. */
public final class TextFiles {
  private static final int GZIP_MAGIC = 0x1f8b;
  private static final int UTF_16_BIG_ENDIAN = 0xfeff;
  private static final int UTF_16_LITTLE_ENDIAN = 0xfffe;
  private static final int UTF_8_MARK = 0xefbbbf;

  private TextFiles() {}

  /**
   * Opens UTF-8, or UTF-16 that has a byte order mark, gzipped or not. The mark is dropped. A stray
   * byte becomes U+FFFD, so that a place name in an old encoding does not cost the whole file.
   */
  public static BufferedReader open(InputFile file) throws IOException {
    InputStream bytes = new BufferedInputStream(file.opener().open());
    try {
      if (peek(bytes, 2) == GZIP_MAGIC) {
        bytes = new BufferedInputStream(new GZIPInputStream(bytes));
      }
      if (peek(bytes, 3) == UTF_8_MARK) {
        bytes.skipNBytes(3);
      }
      int mark = peek(bytes, 2);
      Charset charset = mark == UTF_16_BIG_ENDIAN || mark == UTF_16_LITTLE_ENDIAN ? UTF_16 : UTF_8;
      return new BufferedReader(new InputStreamReader(bytes, charset));
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  /** Up to so many characters from the start, by which to tell the format. */
  public static String head(InputFile file, int characters) {
    try (BufferedReader text = open(file)) {
      StringBuilder head = new StringBuilder();
      for (int c = text.read(); c >= 0 && head.length() < characters; c = text.read()) {
        head.append((char) c);
      }
      return head.toString();
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** What to tell the user when reading failed. */
  public static UserException unreadable(InputFile file, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new UserException(file.name() + ": no such file. Check the path.", cause);
    }
    String remedy =
        cause instanceof FileNotFoundException
            ? "Check the path."
            : "Check that it is a whole file and that you may read it.";
    return new UserException(
        file.name() + ": cannot be read (" + cause.getMessage() + "). " + remedy, cause);
  }

  private static int peek(InputStream bytes, int count) throws IOException {
    bytes.mark(count);
    int value = 0;
    for (byte b : bytes.readNBytes(count)) {
      value = (value << 8) | (b & 0xff);
    }
    bytes.reset();
    return value;
  }
}
