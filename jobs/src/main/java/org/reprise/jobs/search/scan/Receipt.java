package org.reprise.jobs.search.scan;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.reprise.jobs.archive.index.FileProblem;
import org.reprise.jobs.search.run.Quality;

/** What a task found out besides its arrivals. */
record Receipt(
    String kernel,
    long arrivals,
    List<Quality> quality,
    List<FileProblem> problems,
    Map<String, Double> cpuSeconds)
    implements Serializable {}
