package org.reprise.jobs.platform.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The terminal. File names and catalogue ids can hold anything, so control characters are printed
 * as escapes. Safe to use from several threads.
 */
public final class Console {
  /** Control characters, and the marks that reorder text on screen. */
  private static final String CONTROLS = "\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069";

  private static final Pattern UNSAFE_IN_CELL = Pattern.compile("[" + CONTROLS + "]");
  private static final Pattern UNSAFE_IN_TEXT = Pattern.compile("[" + CONTROLS + "&&[^\\n\\t]]");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d,.]*([eE][-+]?\\d+)?%?");
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private boolean barShown;

  /** {@code interactive} says that {@code err} is a terminal, on which a line can be redrawn. */
  public Console(PrintStream out, PrintStream err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  /** The process's own streams. Call it before anything is written to {@code System.err}. */
  public static synchronized Console system() {
    String descriptor = System.clearProperty("reprise.stderr.fd");
    if (descriptor != null) {
      System.setErr(inherited(Integer.parseInt(descriptor)));
    }
    return new Console(System.out, System.err, Boolean.getBoolean("reprise.terminal"));
  }

  /** Prints a result on standard output. Newlines and tabs are kept. */
  @SuppressWarnings("AnnotateFormatMethod")
  public void line(String format, @Nullable Object... arguments) {
    print(out, String.format(Locale.ROOT, format, arguments));
  }

  /** Prints a remark on standard error. Newlines and tabs are kept. */
  @SuppressWarnings("AnnotateFormatMethod")
  public void note(String format, @Nullable Object... arguments) {
    print(err, String.format(Locale.ROOT, format, arguments));
  }

  /** Prints aligned columns on standard output; those that hold only numbers align right. */
  public void table(List<String> headings, List<List<String>> rows) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(headings);
    lines.addAll(rows);
    if (lines.stream().anyMatch(row -> row.size() != headings.size())) {
      throw new IllegalArgumentException("every row needs a cell under each of " + headings);
    }
    List<StringBuilder> text = lines.stream().map(unused -> new StringBuilder()).toList();
    for (int c = 0; c < headings.size(); c++) {
      int column = c;
      List<String> cells = lines.stream().map(row -> oneLine(row.get(column))).toList();
      int width = cells.stream().mapToInt(String::length).max().orElse(0);
      boolean numeric = cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate());
      for (int r = 0; r < cells.size(); r++) {
        String padding = " ".repeat(width - cells.get(r).length());
        text.get(r).append(numeric ? padding + cells.get(r) : cells.get(r) + padding).append("  ");
      }
    }
    print(
        out, String.join("\n", text.stream().map(row -> row.toString().stripTrailing()).toList()));
  }

  /** Starts a step of {@code total} units. Close it when the step ends. */
  public Progress progress(String label, long total) {
    return new Progress(this, oneLine(label), total, System::nanoTime);
  }

  boolean interactive() {
    return interactive;
  }

  /** Draws over the last line of the terminal, until anything else is printed. */
  synchronized void showBar(String bar) {
    err.print(ERASE_LINE + bar);
    err.flush();
    barShown = true;
  }

  synchronized void hideBar() {
    if (barShown) {
      err.print(ERASE_LINE);
      err.flush();
      barShown = false;
    }
  }

  private synchronized void print(PrintStream stream, String text) {
    hideBar();
    stream.print(escape(UNSAFE_IN_TEXT, text) + "\n");
    stream.flush();
  }

  private static String oneLine(String text) {
    return escape(UNSAFE_IN_CELL, text);
  }

  /** JSON's form of escape, so that printed JSON stays valid. */
  private static String escape(Pattern unsafe, String text) {
    return unsafe
        .matcher(text)
        .replaceAll(
            match -> String.format(Locale.ROOT, "\\\\u%04x", (int) match.group().charAt(0)));
  }

  /**
   * The launcher sends descriptor 2 through a filter that drops the JVM's incubator warning, and
   * passes the real standard error under another number. Writing there keeps the order of output.
   */
  private static PrintStream inherited(int number) {
    try {
      FileDescriptor descriptor = new FileDescriptor();
      Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      field.setInt(descriptor, number);
      return new PrintStream(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
    } catch (ReflectiveOperationException | RuntimeException e) {
      // The filter passes everything else on, only a little later.
      return System.err;
    }
  }
}
