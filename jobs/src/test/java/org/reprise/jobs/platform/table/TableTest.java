package org.reprise.jobs.platform.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.input.UserException;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.MockFileSystem;
import org.reprise.jobs.platform.storage.Storage;

class TableTest {
  record Row(
      String id,
      int nStations,
      long count,
      double slownessSKm,
      boolean kept,
      Instant time,
      float[] samples,
      @Nullable Double fProb,
      @Nullable String why) {}

  record Narrow(@Nullable Double fProb, String id, @Nullable Integer addedLater) {}

  record OnlyNew(@Nullable Instant addedLater) {}

  record Other(long id) {}

  private static final Table<Row> TABLE = Table.of(Row.class);
  private static final List<Row> ROWS =
      List.of(
          new Row(
              "Tromsø",
              3,
              1L << 40,
              0.04,
              true,
              Instant.parse("1965-01-02T03:04:05.678901Z"),
              new float[] {1.5f, -2},
              null,
              "f-k"),
          new Row(
              "",
              -1,
              0,
              Double.NEGATIVE_INFINITY,
              false,
              Instant.parse("2020-01-01T00:00:00Z"),
              new float[0],
              0.5,
              null));

  private final Storage storage = MockFileSystem.storage();
  @TempDir Path folder;
  private Location file;

  @BeforeEach
  void writeRows() {
    file = Location.of(folder).child("part.parquet");
    assertThat(TABLE.write(storage, file, ROWS.iterator())).isEqualTo(2);
  }

  private List<String> duckDb(String sql) throws SQLException {
    List<String> lines = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      if (statement.execute(sql.replace("FILE", "'" + file + "'"))) {
        try (ResultSet rows = statement.getResultSet()) {
          while (rows.next()) {
            lines.add(rows.getString(1));
          }
        }
      }
    }
    return lines;
  }

  @Test
  void duckDbSeesTheSameColumnsAndValues() throws SQLException {
    assertThat(duckDb("SELECT column_name || ' ' || column_type FROM (DESCRIBE FROM FILE)"))
        .containsExactly(
            "id VARCHAR",
            "n_stations INTEGER",
            "count BIGINT",
            "slowness_s_km DOUBLE",
            "kept BOOLEAN",
            "time TIMESTAMP WITH TIME ZONE",
            "samples FLOAT[]",
            "f_prob DOUBLE",
            "why VARCHAR");
    assertThat(duckDb("SELECT name FROM parquet_schema(FILE) WHERE repetition_type = 'OPTIONAL'"))
        .containsExactly("f_prob", "why");
    assertThat(
            duckDb(
                "SELECT concat_ws('|', id, n_stations, count, slowness_s_km, kept, make_timestamp(epoch_us(time)), samples::VARCHAR, f_prob, why) FROM FILE"))
        .containsExactly(
            "Tromsø|3|1099511627776|0.04|true|1965-01-02 03:04:05.678901|[1.5, -2.0]|f-k",
            "|-1|0|-inf|false|2020-01-01 00:00:00|[]|0.5");
  }

  @Test
  void readsWhatDuckDbWrote() throws SQLException {
    duckDb("COPY (FROM FILE) TO '" + folder + "/copy.parquet' (COMPRESSION zstd)");
    assertThat(TABLE.readAll(storage, Location.of(folder).child("copy.parquet")))
        .usingRecursiveComparison()
        .isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "mock://disk"})
  void readsFoldersAndProjections(String prefix) throws IOException {
    Location table = Location.of(prefix + folder + "/a [b] 100%");
    TABLE.write(storage, table.child("2.parquet"), ROWS.subList(1, 2).iterator());
    TABLE.write(storage, table.child("1.parquet"), ROWS.subList(0, 1).iterator());
    TABLE.write(storage, table.child("0.parquet"), Collections.emptyIterator());
    for (String ignored : List.of("._1.parquet", "_x.parquet", "README")) {
      storage.writeAtomically(table.child(ignored), new byte[1]);
    }
    assertThat(TABLE.readAll(storage, table)).usingRecursiveComparison().isEqualTo(ROWS);
    assertThat(Table.of(Narrow.class).readAll(storage, table))
        .containsExactly(new Narrow(null, "Tromsø", null), new Narrow(0.5, "", null));
    assertThat(Table.of(OnlyNew.class).readAll(storage, table))
        .containsExactly(new OnlyNew(null), new OnlyNew(null));
  }

  @Test
  void readsAcrossRowGroups() throws SQLException {
    duckDb("COPY (SELECT range AS id FROM range(10000)) TO FILE (ROW_GROUP_SIZE 2048)");
    assertThat(duckDb("SELECT row_group_id FROM parquet_metadata(FILE)")).hasSizeGreaterThan(1);
    assertThat(Table.of(Other.class).readAll(storage, file))
        .isEqualTo(IntStream.range(0, 10000).mapToObj(Other::new).toList());
  }

  @Test
  void onlyACommitChangesAnything() {
    try (TableWriter<Row> writer = TABLE.writer(storage, file)) {
      writer.write(ROWS.get(0));
      assertThatThrownBy(() -> writer.write(new Row("x", 0, 0, 0, true, null, null, null, null)))
          .hasMessageContaining("time is not nullable");
      assertThatThrownBy(writer::commit).isInstanceOf(IllegalStateException.class);
    }
    assertThat(TABLE.readAll(storage, file)).hasSize(2);
    TABLE.write(storage, file, Collections.emptyIterator());
    assertThat(TABLE.readAll(storage, file)).isEmpty();
    assertThat(folder.toFile().list()).containsExactly("part.parquet");
  }

  @Test
  void namesAFileThatIsDamagedOrOfAnotherKind() throws IOException {
    assertThatThrownBy(() -> Table.of(Other.class).readAll(storage, file))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("int64 id");
    Path path = file.local().orElseThrow();
    byte[] whole = Files.readAllBytes(path);
    byte[] flipped = whole.clone();
    flipped[new String(whole, ISO_8859_1).indexOf("Troms")] ^= 1;
    for (byte[] bytes : List.of(new byte[0], Arrays.copyOf(whole, whole.length / 2), flipped)) {
      Files.write(path, bytes);
      assertThatThrownBy(() -> TABLE.readAll(storage, file))
          .isInstanceOf(UserException.class)
          .hasMessageStartingWith(path + " is damaged");
    }
  }
}
