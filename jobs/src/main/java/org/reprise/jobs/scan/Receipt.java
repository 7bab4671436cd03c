package org.reprise.jobs.scan;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.reprise.jobs.archive.FileProblem;
import org.reprise.jobs.run.Quality;

/** What a task found out besides its arrivals. */
record Receipt(
    String kernel,
    long arrivals,
    List<Quality> quality,
    List<FileProblem> problems,
    Map<String, Double> cpuSeconds)
    implements Serializable {}
