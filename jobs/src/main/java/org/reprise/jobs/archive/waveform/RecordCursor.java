package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Steps through the records of a byte range in file order, passing over damage. */
public interface RecordCursor {
  /** Moves to the next record that holds samples; null at the end. */
  @Nullable RecordHeader next() throws IOException;

  /** Copies out the record that {@link #next} has just returned. */
  WaveformRecord load(RecordHeader current) throws IOException;

  /** Records passed over so far. A stretch with no readable header is counted by its size. */
  int damagedRecords();

  /** A loss so far that has a cause to name, such as a missing sample file. */
  default @Nullable String problem() {
    return null;
  }
}
