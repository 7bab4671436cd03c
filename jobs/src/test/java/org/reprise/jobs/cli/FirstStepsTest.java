package org.reprise.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.TextInput;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.InputFile;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.settings.SettingsFiles;
import picocli.CommandLine;

/** Presets, help and completion. */
class FirstStepsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"local, 40", "regional, 600", "teleseismic, 4000"})
  void aPresetFindsARepeatAtItsDistance(String preset, double km) throws IOException {
    Instant start = Instant.parse("2021-03-01T00:00:00Z");
    GeoPoint centre = new GeoPoint(10, 10);
    Source master = Source.of(new CatalogEvent("M", start.plusSeconds(100), centre, 5, 3.0), 40);
    Source repeat = master.repeat("R", start.plusSeconds(500), 1.7);
    SyntheticArchive archive =
        new Scenario(1, start, Duration.ofMinutes(20))
            .array("N", centre.moved(0, km), 4, 2, 40)
            .array("E", centre.moved(km, 0), 4, 2, 40)
            .array("W", centre.moved(-km, 0), 4, 2, 40)
            .master(master)
            .event(repeat)
            .write(folder);
    Path file = folder.resolve("preset.toml");
    Cli.ok("init", "--preset", preset, "--stations", archive.stations(), "--out", file);
    assertThat(Cli.refused("init", "--out", file)).contains("exists");
    String text = Files.readString(file);
    assertThat(
            SettingsFiles.load(
                null,
                TextInput.file("uncommented", text.replaceAll("(?m)^#(?=\\w)", "")),
                List.of()))
        .isEqualTo(SettingsFiles.load(null, InputFile.of(file), List.of()));

    assertThat(SettingsFiles.load(null, InputFile.of(file), List.of()).arrays()).hasSize(3);
    Files.writeString(archive.settings(), text);
    Cli.ok("scan", Cli.inputs(archive), "--out", folder.resolve("run"));
    assertThat(new Tables(folder.resolve("run")).events())
        .filteredOn(e -> !e.isMaster())
        .singleElement()
        .satisfies(
            e ->
                assertThat(Duration.between(repeat.event().time(), e.originTime()).abs())
                    .isLessThan(Duration.ofMillis(50)));
  }

  @Test
  void everyCommandHasAnExampleThatParses() {
    CommandLine all = Main.commandLine(new Engine(new Console(System.out, System.err, false)));
    all.getSubcommands()
        .forEach(
            (name, command) -> {
              if (!command.getCommandSpec().usageMessage().hidden()) {
                List<String> examples =
                    String.join("\n", command.getCommandSpec().usageMessage().footer())
                        .replace("\\\n", "")
                        .lines()
                        .filter(line -> line.contains("reprise " + name))
                        .toList();
                assertThat(examples)
                    .as(name)
                    .isNotEmpty()
                    .allSatisfy(
                        line ->
                            assertThat(
                                    all.parseArgs(
                                            line.replaceFirst(".*?reprise ", "")
                                                .replace(")", "")
                                                .split(" +"))
                                        .subcommand()
                                        .commandSpec()
                                        .name())
                                .isEqualTo(name));
              }
            });
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException, InterruptedException {
    Path script = Files.writeString(folder.resolve("completion"), Cli.ok("completion").out());
    Process bash =
        new ProcessBuilder(
                "bash",
                "-c",
                "source \"$0\"; try() { COMP_WORDS=(\"$@\"); COMP_LINE=$*; COMP_CWORD=$(($# - 1)); _complete_reprise; echo \"${COMPREPLY[*]}\"; }; try reprise relo; try reprise scan --dry",
                script.toString())
            .start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).lines())
        .containsExactly("relocate", "--dry-run");
    assertThat(bash.waitFor()).isZero();
  }
}
