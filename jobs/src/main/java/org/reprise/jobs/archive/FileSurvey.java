package org.reprise.jobs.archive;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one file holds, judged by its headers.
 *
 * @param damagedRecords records that were cut short or whose headers make no sense
 * @param problem why the file gave no extents; null if it gave some
 */
public record FileSurvey(
    String file, List<Extent> extents, int damagedRecords, @Nullable String problem)
    implements Serializable {

  public FileSurvey {
    extents = List.copyOf(extents);
  }
}
