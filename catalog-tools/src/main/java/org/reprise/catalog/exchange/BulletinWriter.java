package org.reprise.catalog.exchange;

import java.io.IOException;
import java.util.Map;

/** A format. It holds no event beyond the call that writes it. */
public interface BulletinWriter {
  void write(Entry entry) throws IOException;

  /** Ends the document, and returns what did not fit the format, counted by kind. */
  Map<String, Long> finish() throws IOException;
}
