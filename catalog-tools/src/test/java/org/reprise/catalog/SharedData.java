package org.reprise.catalog;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public recordings that lie beside the checkout and are read in place. */
public final class SharedData {
  private SharedData() {}

  /** A file or folder of the data. Where it is absent the test skips, or fails in CI. */
  public static Path path(String relative) {
    Path root = Path.of(System.getProperty("reprise.root", ".."));
    Path path = root.resolve("../shared/data").resolve(relative).toAbsolutePath().normalize();
    String reason = "the public test data is not at " + path;
    if (System.getenv("CI") != null) {
      assertTrue(Files.exists(path), reason);
    }
    assumeTrue(Files.exists(path), reason);
    return path;
  }
}
