package org.reprise.catalog.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A file on any storage.
 *
 * @param name what messages call it
 * @param opener gives a new stream from the first byte on every call
 * @param withExtension the file beside it that has another extension, if there is one
 * @param columns what the user says that a table's columns are; mostly empty
 */
public record InputFile(
    String name,
    Opener opener,
    Function<String, Optional<InputFile>> withExtension,
    List<String> columns) {
  /** Opens a stream that the caller closes. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  public InputFile(String name, Opener opener) {
    this(name, opener, extension -> Optional.empty(), List.of());
  }

  public static InputFile of(Path path) {
    return new InputFile(
        path.toString(),
        () -> Files.newInputStream(path),
        extension ->
            Optional.of(path.resolveSibling(renamed(path.getFileName().toString(), extension)))
                .filter(Files::isRegularFile)
                .map(InputFile::of),
        List.of());
  }

  /** A file's name with another extension. */
  public static String renamed(String name, String extension) {
    return name.replaceFirst("\\.[^.]*$", "") + "." + extension;
  }

  public InputFile withColumns(List<String> names) {
    return new InputFile(name, opener, withExtension, names);
  }
}
