package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.platform.storage.Json;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import org.reprise.jobs.platform.table.Table;

/**
 * A file's survey, and the state of the file that it holds for.
 *
 * @param version changes with the path in the archive, the size and the time of change
 */
public record IndexedFile(String version, FileSurvey survey) implements Serializable {
  /** As the index stores it. The survey is JSON, since only Reprise reads it. */
  record Row(String file, String version, String survey) {}

  /**
   * Surveys one shard's files, but for those that its stored part already knows; stores it anew.
   */
  static List<IndexedFile> refresh(
      Storage storage,
      Location archive,
      List<StoredFile> files,
      @Nullable Location part,
      Runnable fileDone) {
    Map<String, Row> known = new HashMap<>();
    boolean whole =
        part != null
            && Table.of(Row.class).tryEach(storage, part, row -> known.put(row.file(), row));
    int stored = known.size();
    int kept = 0;
    List<IndexedFile> indexed = new ArrayList<>();
    for (StoredFile file : files) {
      Row row = known.get(file.location().uri());
      FileSurvey survey = row == null ? null : Json.parse(row.survey(), FileSurvey.class);
      // A problem may have been a passing one, such as a permission, so such files are tried again.
      if (row != null
          && survey != null
          && survey.problem() == null
          && row.version().equals(version(storage, archive, file, survey))) {
        indexed.add(new IndexedFile(row.version(), survey));
        kept++;
      } else {
        survey = DirectSurvey.survey(storage, file.location());
        indexed.add(new IndexedFile(version(storage, archive, file, survey), survey));
      }
      fileDone.run();
    }
    if (part != null
        && (kept < stored || kept < indexed.size() || (!whole && storage.exists(part)))) {
      Table.of(Row.class)
          .write(
              storage,
              part,
              indexed.stream()
                  .map(f -> new Row(f.survey.file(), f.version, Json.compact(f.survey)))
                  .iterator());
    }
    return indexed;
  }

  private static String version(
      Storage storage, Location archive, StoredFile file, FileSurvey survey) {
    Stream<StoredFile> sampleFiles =
        survey.sampleFiles().stream().flatMap(uri -> storage.status(Location.of(uri)).stream());
    return Digest.of(
        file.location().uri().substring(archive.uri().length()),
        Stream.concat(Stream.of(file), sampleFiles)
            .map(own -> own.bytes() + "@" + own.modifiedMillis())
            .toList());
  }
}
