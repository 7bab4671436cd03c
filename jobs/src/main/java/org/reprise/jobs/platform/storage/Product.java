package org.reprise.jobs.platform.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;

/** The stamps on what Reprise stores. */
public final class Product {
  private record Stamp(int formatVersion, @Nullable String productVersion) {}

  private Product() {}

  public static String version() {
    try (InputStream in =
        Objects.requireNonNull(Product.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a manifest, unless a later release wrote it in a format that this one does not know. */
  public static <T> T readStamped(Storage storage, Location file, int knownFormat, Class<T> type) {
    Stamp stamp = storage.readJson(file, Stamp.class);
    if (stamp.formatVersion() < 1) {
      throw new UserException(
          file + " has no format_version, so Reprise did not write it. Check the path.");
    }
    if (stamp.formatVersion() > knownFormat) {
      throw new UserException(
          "%s has format version %s, from Reprise %s. This is Reprise %s, which reads up to version %s. Upgrade Reprise."
              .formatted(
                  file, stamp.formatVersion(), stamp.productVersion(), version(), knownFormat));
    }
    return storage.readJson(file, type);
  }
}
