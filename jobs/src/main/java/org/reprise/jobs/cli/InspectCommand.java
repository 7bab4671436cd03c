package org.reprise.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import org.reprise.jobs.archive.inspect.Inspection;
import org.reprise.jobs.platform.storage.Location;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description =
        "Show what waveform files, archives, station metadata, catalogues and picks hold.",
    footer = {"%nExample:", "  reprise inspect sds stations.xml masters.csv"})
final class InspectCommand implements Runnable {
  private final Engine engine;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files or folders. The content tells the format.")
  List<Location> paths = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Print a JSON list: an object per file and channel, event, pick or epoch.")
  boolean json;

  @Mixin TableOptions tables = new TableOptions();

  InspectCommand(Engine engine) {
    this.engine = engine;
  }

  @Override
  public void run() {
    new Inspection(engine.storage(), engine.console(), tables.order, tables.columns.named(), json)
        .print(paths);
  }
}
