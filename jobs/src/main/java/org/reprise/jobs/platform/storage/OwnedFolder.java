package org.reprise.jobs.platform.storage;

import org.reprise.catalog.input.UserException;

/** Output goes only to folders that are empty or that Reprise made for that kind of output. */
public final class OwnedFolder {
  private static final String MARK = ".reprise";

  private OwnedFolder() {}

  /** Fails unless the folder is free for this kind of output. Changes nothing. */
  public static void check(Storage storage, Location folder, String kind) {
    if (!storage.exists(folder)) {
      return;
    }
    if (!storage.isFolder(folder)) {
      throw new UserException(folder + " is a file. Give --out a folder for the " + kind + ".");
    }
    Location mark = folder.child(MARK);
    if (storage.exists(mark)) {
      String owner = storage.readJson(mark, String.class);
      if (!owner.equals(kind)) {
        throw new UserException(
            folder + " holds a " + owner + ", not a " + kind + ". Give --out another folder.");
      }
    } else if (storage.list(folder).stream()
        .anyMatch(entry -> !entry.location().name().startsWith("."))) {
      throw new UserException(
          folder
              + " is not empty, and is no "
              + kind
              + " of Reprise. Give --out a new or empty folder.");
    }
  }

  /** Makes the folder if need be, and marks it. */
  public static void claim(Storage storage, Location folder, String kind) {
    check(storage, folder, kind);
    if (!storage.exists(folder.child(MARK))) {
      storage.makeFolder(folder);
      storage.writeJson(folder.child(MARK), kind);
    }
  }
}
