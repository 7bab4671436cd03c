package org.reprise.jobs.search.template;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;

/** Prints lists of names under a summary, cut short, and keeps them whole for a table. */
public final class Notes {
  public static final String TABLE = "notes";

  /** One name of a list. */
  public record Row(String note, String name) {}

  private final Console console;
  private final @Nullable Location table;
  private final List<Row> rows = new ArrayList<>();

  /** The folder is that of a run or a bank; null to store nothing. */
  public Notes(Console console, @Nullable Location folder) {
    this.console = console;
    this.table = folder == null ? null : folder.child(TABLE);
  }

  Console console() {
    return console;
  }

  void list(String what, Collection<String> names) {
    if (!names.isEmpty()) {
      String shown = table == null ? String.join(", ", names) : Words.some(names);
      boolean whole = shown.equals(String.join(", ", names));
      console.line("           %s: %s%s", what, shown, whole ? "" : " (all in " + table + ")");
      names.forEach(name -> rows.add(new Row(what, name)));
    }
  }

  public void store(Storage storage) {
    if (table != null) {
      Table.of(Row.class).replace(storage, table, rows);
    }
  }
}
