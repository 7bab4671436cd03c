package org.reprise.catalog.input;

import java.io.IOException;
import java.io.Reader;

/**
 * Keeps a parser from gathering a file without end. The parser's caller renews the ration after
 * each line, row or XML item, so memory stays bounded whatever library does the parsing.
 */
final class RationedReader extends Reader {
  static final int MAX_ITEM_CHARACTERS = 4 << 20;
  private static final long MAX_FILE_CHARACTERS = 16L << 30;

  private final InputFile file;
  private final Reader text;
  private long inItem;
  private long inFile;

  RationedReader(InputFile file) throws IOException {
    this.file = file;
    this.text = TextFiles.open(file);
  }

  void renew() {
    inItem = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = text.read(buffer, offset, length);
    inItem += Math.max(count, 0);
    inFile += Math.max(count, 0);
    if (inItem > MAX_ITEM_CHARACTERS) {
      throw new UserException(
          file.name()
              + " has a line or value longer than the limit of 4 MiB."
              + " Check that it is the right file, and that its quotation marks are closed.");
    }
    if (inFile > MAX_FILE_CHARACTERS) {
      throw new UserException(file.name() + " is beyond the limit of 16 GiB of text. Split it.");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
