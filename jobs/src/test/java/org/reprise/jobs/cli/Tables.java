package org.reprise.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Association;
import org.reprise.jobs.run.Event;
import org.reprise.jobs.run.Quality;
import org.reprise.jobs.storage.Location;
import org.reprise.jobs.storage.Storage;
import org.reprise.jobs.table.Table;

/** A run's tables, as rows and through DuckDB. */
public record Tables(Path run) {
  public <R extends Record> List<R> read(String table, Class<R> type) {
    return Table.of(type).readAll(Storage.create(), Location.of(run.resolve(table)));
  }

  public List<Event> events() {
    return read("events", Event.class);
  }

  public List<Arrival> arrivals() {
    return read("arrivals", Arrival.class).stream().sorted(Arrival.BY_TIME).toList();
  }

  public List<Association> associations() {
    return read("associations", Association.class);
  }

  public List<Quality> quality() {
    return read("quality", Quality.class).stream()
        .sorted(Comparator.comparing(Quality::day).thenComparing(Quality::channel))
        .toList();
  }

  /** The rows of a query in which {@code $name} stands for that table. */
  public List<List<String>> sql(String query) {
    String folder = Matcher.quoteReplacement(run.toString().replace("'", "''"));
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result =
            statement.executeQuery(
                query.replaceAll("\\$([\\w/]+)", "read_parquet('" + folder + "/$1/*.parquet')"))) {
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int c = 1; c <= result.getMetaData().getColumnCount(); c++) {
          row.add(result.getString(c));
        }
        rows.add(row);
      }
      return rows;
    } catch (SQLException e) {
      throw new AssertionError(query, e);
    }
  }

  public double number(String query) {
    return Double.parseDouble(sql(query).get(0).get(0));
  }

  public void assertSameAs(Tables other) {
    assertThat(arrivals()).isNotEmpty().isEqualTo(other.arrivals());
    assertThat(events()).isEqualTo(other.events());
    assertThat(associations()).isEqualTo(other.associations());
    assertThat(quality())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
        .isEqualTo(other.quality());
  }

  public void execute(String statement) {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement open = duck.createStatement()) {
      open.execute(statement);
    } catch (SQLException e) {
      throw new AssertionError(statement, e);
    }
  }
}
