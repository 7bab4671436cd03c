package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Optional;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.storage.Location;

/** A file that was not used, or not all of it, and why. */
public record FileProblem(String file, String problem)
    implements Serializable, Comparable<FileProblem> {
  @Override
  public int compareTo(FileProblem other) {
    return Comparator.comparing(FileProblem::file)
        .thenComparing(FileProblem::problem)
        .compare(this, other);
  }

  public static Optional<FileProblem> of(FileSurvey survey) {
    String problem = survey.problem();
    if (problem == null && survey.damagedRecords() > 0) {
      problem = Words.count(survey.damagedRecords(), "damaged record") + " passed over";
    }
    return Optional.ofNullable(problem)
        .map(p -> new FileProblem(Location.of(survey.file()).toString(), p));
  }
}
