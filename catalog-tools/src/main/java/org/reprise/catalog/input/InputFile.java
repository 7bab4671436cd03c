package org.reprise.catalog.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file on any storage.
 *
 * @param name what messages call it
 * @param opener gives a new stream from the first byte on every call
 */
public record InputFile(String name, Opener opener) {
  /** Opens a stream that the caller closes. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static InputFile of(Path path) {
    return new InputFile(path.toString(), () -> Files.newInputStream(path));
  }
}
