package org.reprise.jobs.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.reprise.catalog.input.InputFile;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.platform.settings.Preset;
import org.reprise.jobs.platform.settings.SettingsFiles;

/**
 * The demo's input files, and what is hidden in them, in order of time.
 *
 * @param catalog the file of the planted events
 * @param planted every event, masters included
 */
public record DemoArchive(
    Path waveforms,
    Path stations,
    Path masters,
    Path catalog,
    Path settings,
    List<Planted> planted,
    List<Decoy> decoys) {

  public DemoArchive {
    planted = List.copyOf(planted);
    decoys = List.copyOf(decoys);
  }

  /**
   * Writes the archive, the same every time, with the true catalogue as {@code planted.csv} and the
   * regional preset as its settings.
   */
  public static DemoArchive write(Path folder) throws IOException {
    DemoScenario demo = new DemoScenario();
    SyntheticArchive files = demo.scenario().write(folder);
    Files.writeString(
        files.settings(),
        Preset.REGIONAL.text(
            SettingsFiles.load(null, InputFile.of(files.settings()), List.of()).arrays()));
    return new DemoArchive(
        files.waveforms(),
        files.stations(),
        files.masters(),
        files.planted(),
        files.settings(),
        demo.planted(),
        demo.decoys());
  }
}
