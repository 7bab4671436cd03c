package org.reprise.jobs.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a job runs. */
final class SparkOption {
  @Option(
      names = "--spark",
      paramLabel = "URL",
      description =
          "Spark master, such as local[2] or spark://host:7077. Default: all local cores.")
  @Nullable String url;
}
