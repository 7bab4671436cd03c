package org.reprise.jobs.platform.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.input.UserException;

class StorageTest {
  private final Storage storage = MockFileSystem.storage();
  @TempDir Path folder;

  record Note(
      double slownessSKm, int nStations, Instant time, Location source, @Nullable String text) {}

  @ParameterizedTest
  @ValueSource(strings = {"a b", "12:00:00", "100%", "%41", "a#b?c", "[x]*{y,z}", "back\\slash"})
  void takesLocalNamesLiterally(String name) throws IOException {
    Location file = Location.of(folder + "/" + name).child(name);
    storage.writeAtomically(file, new byte[] {7});
    assertThat(folder.resolve(name).resolve(name)).hasBinaryContent(new byte[] {7});
    assertThat(file)
        .isEqualTo(Location.of(file.uri()))
        .hasToString(folder + "/" + name + "/" + name);
    assertThat(file.name()).isEqualTo(name);
    assertThat(storage.listFiles(Location.of(folder)))
        .extracting(StoredFile::location)
        .containsExactly(file);
  }

  @Test
  void givesOnePlaceOneName() throws IOException {
    assertThat(List.of(folder + "/", folder + "/./x/..", "file:" + folder, "file://" + folder))
        .allMatch(text -> Location.of(text).equals(Location.of(folder)));
    assertThat(Location.of("a:b").local()).contains(Path.of("a:b").toAbsolutePath());
    assertThat(Location.of("hdfs://node:8020/a b/").child("c:d%").uri())
        .isEqualTo("hdfs://node:8020/a b/c:d%");
    assertThat(Location.of("hdfs:/a").parent().uri()).isEqualTo("hdfs:///");
    assertThat(Location.of("s3a://bucket").child("x").uri()).isEqualTo("s3a://bucket/x");
    Files.createSymbolicLink(
        folder.resolve("link"), Files.createDirectories(folder.resolve("a/b")));
    assertThat(Location.of(folder + "/link/../c").local())
        .contains(folder.toRealPath().resolve("a/c"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "mock://disk"})
  void writesListsReplacesAndDeletes(String prefix) throws IOException {
    Location top = Location.of(prefix + folder + "/a run");
    storage.makeFolder(top.child("empty"));
    storage.writeAtomically(top.child("z"), new byte[1]);
    storage.writeAtomically(top.child("z"), new byte[3]);
    storage.writeAtomically(top.child("d/x"), new byte[2]);
    assertThat(storage.list(top))
        .extracting(entry -> entry.location().name())
        .containsExactly("d", "empty", "z");
    assertThat(storage.listFiles(top)).extracting(StoredFile::bytes).containsExactly(2L, 3L);
    assertThat(storage.listFiles(top.child("z"))).hasSize(1);
    assertThatThrownBy(() -> storage.replace(top.child("absent"), top.child("z")))
        .isInstanceOf(UncheckedIOException.class);
    assertThatThrownBy(() -> storage.writeAtomically(top.child("d"), new byte[1]))
        .isInstanceOf(UncheckedIOException.class);
    assertThat(storage.listFiles(top)).hasSize(2);
    try (var in = SerializationUtils.roundtrip(storage).input(top.child("z")).opener().open()) {
      assertThat(in.readAllBytes()).hasSize(3);
    }
    storage.delete(top);
    storage.delete(top);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void followsLinksOnceAndNeverDeletesThroughThem() throws IOException {
    Path archive = Files.createDirectory(folder.resolve("archive"));
    Path kept =
        Files.writeString(Files.createDirectory(folder.resolve("disk")).resolve("day"), "x");
    Files.createSymbolicLink(archive.resolve("a"), kept.getParent());
    Files.createSymbolicLink(archive.resolve("b"), kept.getParent());
    Files.createSymbolicLink(archive.resolve("loop"), archive);
    Files.createSymbolicLink(archive.resolve("broken"), folder.resolve("gone"));
    assertThat(storage.listFiles(Location.of(archive)))
        .extracting(file -> file.location().toString())
        .containsExactly(archive + "/a/day", archive + "/broken");
    storage.delete(Location.of(archive));
    assertThat(archive).doesNotExist();
    assertThat(kept).exists();
  }

  @Test
  void storesJson() throws IOException {
    Path path = folder.resolve("note.json");
    Note note =
        new Note(0.04, 3, Instant.parse("2001-02-03T04:05:06.5Z"), Location.of("/a b"), null);
    storage.writeJson(Location.of(path), note);
    assertThat(path)
        .content()
        .contains(
            "\"slowness_s_km\": 0.04,\n",
            "\"n_stations\": 3",
            "\"2001-02-03T04:05:06.500Z\"",
            "\"file:///a%20b\"");
    Files.writeString(path, Files.readString(path).replace("\"text\"", "\"newer\""));
    assertThat(storage.readJson(Location.of(path), Note.class)).isEqualTo(note);
    Files.writeString(path, "{\"n_sta");
    assertThatThrownBy(() -> storage.readJson(Location.of(path), Note.class))
        .isInstanceOf(UserException.class)
        .hasMessageContaining(path + " is damaged");
  }

  @Test
  void explainsBadPaths() {
    assertThatThrownBy(() -> storage.input(Location.of(folder).child("x")))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("/x does not exist");
    assertThatThrownBy(() -> storage.input(Location.of(folder)))
        .hasMessageContaining("is a folder");
    assertThatThrownBy(() -> storage.exists(Location.of("nosuch:///x")))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("no connector");
    assertThatThrownBy(() -> Location.of("file://relative/x")).isInstanceOf(UserException.class);
    assertThatThrownBy(() -> Location.of("")).isInstanceOf(UserException.class);
  }

  @Test
  void carriesOnlyWhatDiffersFromHadoopsDefaults() {
    assertThat(storage.hadoopSettings()).containsOnlyKeys("fs.mock.impl");
  }
}
