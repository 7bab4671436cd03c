package org.reprise.jobs.platform.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The few operations that {@link Storage} needs from a kind of file system. */
interface Volume {
  Optional<StoredFile> status(Location location) throws IOException;

  List<StoredFile> children(Location folder) throws IOException;

  /** Equal for all paths that lead to the same folder. */
  Object identity(Location folder) throws IOException;

  InputStream open(Location file) throws IOException;

  OutputStream create(Location file) throws IOException;

  /** Whether a file that is being written is seen only once it is whole, as on an object store. */
  default boolean hidesUnfinished(Location file) throws IOException {
    return false;
  }

  void makeFolder(Location folder) throws IOException;

  void delete(Location location) throws IOException;

  void replace(Location from, Location to) throws IOException;
}
