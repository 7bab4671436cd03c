package org.reprise.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import org.reprise.catalog.input.InputFile;

/** Input files made in memory. */
public final class TextInput {
  private TextInput() {}

  public static InputFile file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  public static InputFile file(String name, byte[] bytes) {
    return new InputFile(name, () -> new ByteArrayInputStream(bytes));
  }
}
