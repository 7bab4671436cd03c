package org.reprise.jobs.archive;

import java.util.ArrayList;
import java.util.List;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.StationFiles;
import org.reprise.jobs.console.Console;
import org.reprise.jobs.console.Words;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.storage.StoredFile;

/** Loads station metadata. */
public final class Metadata {
  private Metadata() {}

  /** Reads a file, or every file of a folder that is station metadata. */
  public static List<ChannelEpoch> read(Storage storage, Location fileOrFolder, Console console) {
    if (!storage.isFolder(fileOrFolder)) {
      return StationFiles.read(storage.input(fileOrFolder));
    }
    List<ChannelEpoch> epochs = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (StoredFile file : storage.listFiles(fileOrFolder)) {
      InputFile input = storage.input(file.location());
      if (StationFiles.recognises(input)) {
        epochs.addAll(StationFiles.read(input));
      } else {
        others.add(file.location().name());
      }
    }
    if (epochs.isEmpty()) {
      throw new UserException(
          fileOrFolder
              + " holds no station metadata. Give --stations a StationXML file or a folder of them.");
    }
    if (!others.isEmpty()) {
      console.note(
          "%s: passed over what is not station metadata: %s", fileOrFolder, Words.some(others));
    }
    return epochs;
  }
}
