package org.reprise.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import org.reprise.catalog.input.NamedColumns;
import picocli.CommandLine.Option;

/** For tables whose headings are missing or unknown. */
final class ColumnsOption {
  @Option(
      names = "--columns",
      paramLabel = "NAMES",
      description =
          "A table's columns from left to right, such as id,time,lat,lon,-,mag; or its headings, such as lat=Y,lon=X. Repeat it for events, picks and stations.")
  List<String> lists = new ArrayList<>();

  NamedColumns named() {
    return new NamedColumns(lists);
  }
}
