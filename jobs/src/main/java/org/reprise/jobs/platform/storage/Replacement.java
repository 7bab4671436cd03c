package org.reprise.jobs.platform.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Replaces a file where a rename cannot overwrite, as on an object store. The new file waits in a
 * hidden folder that is named after its target, and only then is the old one deleted. So whoever
 * misses the target can finish what a failed writer began.
 */
record Replacement(FileSystem files, Path target) {
  private static final Pattern WAITING_ROOM = Pattern.compile("(?s)\\.(.+)\\.replacing");

  /** The name of the file that a folder's entry is to replace, if it is such an entry. */
  static Optional<String> targetOf(String entry) {
    Matcher name = WAITING_ROOM.matcher(entry);
    return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
  }

  private Path waitingRoom() {
    return new Path(
        target.getParent(), new Path(null, null, "./." + target.getName() + ".replacing"));
  }

  void with(Path file) throws IOException {
    // Names sort by time, and are unique because a speculative task may be doing the same.
    Path waiting = new Path(waitingRoom(), Instant.now().toEpochMilli() + "-" + UUID.randomUUID());
    files.mkdirs(waitingRoom());
    rename(files, file, waiting);
    files.delete(target, false);
    moveIn(waiting);
  }

  /** Puts the latest waiting file in the place of a target that is missing. False if none waits. */
  boolean finish() throws IOException {
    Optional<Path> latest = waiting().stream().max(Comparator.comparing(Path::getName));
    if (latest.isPresent()) {
      moveIn(latest.get());
    }
    return latest.isPresent();
  }

  /** Must come before the target is deleted for good, or a waiting file would bring it back. */
  void cancel() throws IOException {
    files.delete(waitingRoom(), true);
  }

  private List<Path> waiting() throws IOException {
    try {
      return Arrays.stream(files.listStatus(waitingRoom())).map(FileStatus::getPath).toList();
    } catch (FileNotFoundException none) {
      return List.of();
    }
  }

  private void moveIn(Path file) throws IOException {
    try {
      rename(files, file, target);
    } catch (IOException e) {
      // A reader, or another attempt at the task, may have been quicker.
      if (!files.exists(target)) {
        throw e;
      }
      files.delete(file, false);
    }
    if (waiting().isEmpty()) {
      files.delete(waitingRoom(), false);
    }
  }

  static void rename(FileSystem files, Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("the file system refused to rename " + from);
    }
  }
}
