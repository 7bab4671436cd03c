package org.reprise.jobs.archive.index;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;

/** Surveys an archive without Spark, for the commands that look at a short span of it. */
public final class DirectSurvey {
  private static final Pattern SDS_DAY =
      Pattern.compile("(?:[^.]*\\.){4}[A-Z]\\.(\\d{4})\\.(\\d{3})(?:\\.gz)?");

  private DirectSurvey() {}

  /**
   * The extents that touch a span. So as not to read years of data, a file with an SDS name is
   * passed over when that name is more than a day away.
   */
  public static List<Extent> extents(Storage storage, Location archive, TimeSpan span) {
    return Extent.sorted(
        storage.listFiles(archive).parallelStream()
            .map(StoredFile::location)
            .filter(file -> mayTouch(file.name(), span))
            .flatMap(file -> survey(storage, file).extents().stream())
            .filter(extent -> !TimeSpan.of(extent.start(), extent.end()).within(span).isEmpty())
            .toList());
  }

  public static FileSurvey survey(Storage storage, Location file) {
    try {
      return FileSurveys.survey(storage.configuration(), file.uri());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private static boolean mayTouch(String name, TimeSpan span) {
    Matcher sds = SDS_DAY.matcher(name);
    if (!sds.matches()) {
      return true;
    }
    long day =
        LocalDate.of(Integer.parseInt(sds.group(1)), 1, 1).toEpochDay()
            + Integer.parseInt(sds.group(2))
            - 1;
    return day >= Math.floorDiv(span.fromNanos(), TimeSpan.DAY_NANOS) - 1
        && day <= Math.floorDiv(span.toNanos(), TimeSpan.DAY_NANOS) + 1;
  }
}
