package org.reprise.jobs.archive.inspect;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.DateOrder;
import org.reprise.catalog.input.NamedColumns;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Progress;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.storage.Json;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;

/** Reads files of any kind that Reprise takes, and prints what they hold. */
public record Inspection(
    Storage storage, Console console, DateOrder dateOrder, NamedColumns columns, boolean json) {
  private static final int BATCH = 64;

  /** A file that was named must be readable. In a folder, one that is not is only reported. */
  public void print(List<Location> paths) {
    List<Location> files =
        paths.stream()
            .flatMap(path -> storage.listFiles(path).stream())
            .map(StoredFile::location)
            .toList();
    ArchiveSummary overview = new ArchiveSummary(console);
    JsonList list = new JsonList(console);
    Map<String, String> problems = new TreeMap<>();
    Map<String, String> refused = new TreeMap<>();
    Set<String> sampleFiles = new HashSet<>();
    int read = 0;
    try (Progress progress = console.progress("Reading", files.size())) {
      for (int first = 0; first < files.size(); first += BATCH) {
        List<Location> batch = files.subList(first, Math.min(files.size(), first + BATCH));
        for (Contents contents :
            batch.parallelStream()
                .map(file -> Contents.read(storage, file, dateOrder, columns, json))
                .toList()) {
          contents.notes().forEach(note -> console.note("%s", note));
          sampleFiles.addAll(contents.sampleFiles());
          if (contents.problem() != null) {
            (contents.isUnread() && paths.contains(contents.file()) ? refused : problems)
                .put(contents.file().uri(), contents.problem());
          }
          if (!contents.isUnread()) {
            read++;
            if (json) {
              contents.rows().forEach(list::add);
            } else {
              overview.add(contents);
            }
          }
        }
        progress.add(batch.size());
      }
    }
    problems.keySet().removeAll(sampleFiles);
    refused.keySet().removeAll(sampleFiles);
    if (read > 0 || (json && refused.isEmpty())) {
      if (json) {
        list.finish();
      } else {
        overview.finish();
      }
    }
    report(problems.values());
    if (!refused.isEmpty() || read == 0) {
      throw new UserException(
          refused.isEmpty()
              ? "Nothing that Reprise reads is in "
                  + Words.some(paths.stream().map(Location::toString).toList())
                  + ". Name waveforms, station metadata or a catalogue."
              : String.join("\n", refused.values()));
    }
  }

  private void report(Collection<String> problems) {
    if (!problems.isEmpty()) {
      console.note("%s not fully read:", Words.count(problems.size(), "file"));
      problems.stream().limit(BATCH).forEach(problem -> console.note("  %s", problem));
    }
  }

  /** Prints a list an element at a time, so that an archive's need not fit in memory. */
  private static final class JsonList {
    private final Console console;
    private @Nullable String pending;

    JsonList(Console console) {
      this.console = console;
    }

    void add(Record row) {
      console.line("%s", pending == null ? "[" : pending + ",");
      pending = Json.text(row).strip();
    }

    void finish() {
      console.line("%s", pending == null ? "[]" : pending + "\n]");
    }
  }
}
