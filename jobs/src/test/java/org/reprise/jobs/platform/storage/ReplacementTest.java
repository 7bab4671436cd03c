package org.reprise.jobs.platform.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.jobs.fixtures.FaultyFileSystem;

/** On a file system whose rename is neither atomic nor overwrites. */
class ReplacementTest {
  @TempDir Path folder;

  @AfterEach
  void clearFault() {
    FaultyFileSystem.install("");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blip", "dead"})
  void whicheverCallFailsTheOldFileOrTheNewIsThere(String kind) {
    FaultyFileSystem.install("");
    Storage storage = Storage.create();
    Set<String> survivors = new HashSet<>();
    boolean failed = true;
    for (int call = 0; failed || call < 60; call++) {
      Location own = Location.of(FaultyFileSystem.uri(folder.resolve("" + call)));
      Location file = own.child("file");
      storage.writeJson(file, "old");
      FaultyFileSystem.install(kind + " " + call + " .");
      failed = catchThrowable(() -> storage.writeJson(file, "new")) != null;
      FaultyFileSystem.install("");
      if (call % 2 == 0) {
        assertThat(storage.list(own)).extracting(StoredFile::location).contains(file);
      }
      String found = storage.readJson(file, String.class);
      assertThat(found).isIn(failed ? List.of("old", "new") : List.of("new"));
      survivors.add(found + failed);
      storage.delete(file);
      assertThat(storage.exists(file)).as("after a failure at call %d", call).isFalse();
    }
    assertThat(survivors).containsExactlyInAnyOrder("oldtrue", "newtrue", "newfalse");
  }
}
