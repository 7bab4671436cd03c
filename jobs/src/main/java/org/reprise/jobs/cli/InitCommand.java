package org.reprise.jobs.cli;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.archive.index.Metadata;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Preset;
import org.reprise.jobs.platform.storage.Location;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Write a settings file to start from, with every key explained.",
    footer = {
      "%nExample:",
      "  reprise init --preset regional --stations stations.xml --out reprise.toml"
    })
final class InitCommand implements Runnable {
  private final Engine engine;

  @Option(
      names = "--preset",
      paramLabel = "micro|local|regional|teleseismic",
      description = "How far the sources are from the stations. Default: regional.")
  Preset preset = Preset.REGIONAL;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      defaultValue = "reprise.toml",
      description = "The file to write. Default: ${DEFAULT-VALUE}.")
  Location out;

  @Option(
      names = "--stations",
      paramLabel = "PATH",
      description = "Station metadata, a file or a folder, from which to fill in the arrays.")
  @Nullable Location stations;

  @Mixin ColumnsOption columns = new ColumnsOption();

  InitCommand(Engine engine) {
    this.engine = engine;
  }

  @Override
  public void run() {
    Checks.that(
        !engine.storage().exists(out), "%s exists. Remove it, or give --out another name.", out);
    Map<String, List<String>> arrays =
        stations == null
            ? Map.of()
            : Metadata.read(engine.storage(), stations, columns.named(), engine.console())
                .likelyArrays(preset.widestArrayKm(), engine.console());
    engine.storage().writeAtomically(out, preset.text(arrays).getBytes(StandardCharsets.UTF_8));
    engine
        .console()
        .line(
            "Wrote %s. %s",
            out,
            arrays.isEmpty()
                ? "If you have arrays, name them in it."
                : "Check its arrays: " + Words.some(arrays.keySet()) + ".");
  }
}
