package org.reprise.jobs.archive.fetch;

import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDate;
import java.util.Locale;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;

/**
 * The folder that a fetch fills. A file is written under another name, outside the archive, until
 * it is whole.
 */
public record Download(Storage storage, Location root) {
  public static final String KIND = "download";

  /** Writes a file's bytes. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public Location waveforms() {
    return root.child("waveforms");
  }

  public Location stations() {
    return root.child("stations");
  }

  public Location events() {
    return root.child("events.xml");
  }

  /** What is known to be complete of a site's day. */
  Location receipt(ChannelId site, LocalDate day) {
    return root.child("state").child(day.getYear() + "/" + site + day + ".json");
  }

  /** Where the SeisComP Data Structure has a channel's day. */
  Location dayFile(ChannelId id, LocalDate day) {
    if (!Selection.isPlain(id)) {
      throw new IllegalArgumentException("not for a path: " + id);
    }
    return waveforms()
        .child(
            String.format(
                Locale.ROOT,
                "%d/%s/%s/%s.D/%s.D.%d.%03d",
                day.getYear(),
                id.network(),
                id.station(),
                id.channel(),
                id,
                day.getYear(),
                day.getDayOfYear()));
  }

  /** Clears away what a killed fetch was writing. The caller holds the folder's lock. */
  void tidy() {
    storage.deleteIn(root, name -> false);
  }

  void write(Location file, Content content) throws IOException {
    Location draft = Storage.temporaryFor(events());
    try {
      try (OutputStream out = storage.create(draft)) {
        content.writeTo(out);
      }
      storage.makeFolder(file.parent());
      storage.replace(draft, file);
    } finally {
      storage.delete(draft);
    }
  }
}
