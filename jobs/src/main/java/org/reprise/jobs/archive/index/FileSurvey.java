package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one file holds, judged by its headers.
 *
 * @param damagedRecords records that were cut short or whose headers make no sense
 * @param problem why the file gave no extents, or the cause of a partial loss if it gave some. Null
 *     for a sound file, even one of log records alone
 * @param sampleFiles URIs of the files that a wfdisc's rows point to. They have no format of their
 *     own, so the problem that their own surveys report is none
 */
public record FileSurvey(
    String file,
    List<Extent> extents,
    int damagedRecords,
    @Nullable String problem,
    List<String> sampleFiles)
    implements Serializable {

  public FileSurvey {
    extents = List.copyOf(extents);
    sampleFiles = List.copyOf(sampleFiles);
  }
}
