package org.reprise.jobs.archive.waveform;

/** Fixed-width text fields of binary headers. */
final class HeaderText {
  private HeaderText() {}

  /** The field up to its first NUL, trimmed, with an underscore for each unprintable byte. */
  static String read(byte[] bytes, int offset, int width) {
    StringBuilder text = new StringBuilder(width);
    for (int i = offset; i < offset + width && bytes[i] != 0; i++) {
      text.append(bytes[i] >= ' ' && bytes[i] <= '~' ? (char) bytes[i] : '_');
    }
    return text.toString().trim();
  }
}
