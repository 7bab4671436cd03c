package org.reprise.catalog.input;

import org.jspecify.annotations.Nullable;

/** A line with values in fixed columns, which count from 1. A short line is blank to its right. */
public record Fields(String line) {
  public char at(int column) {
    return column <= line.length() ? line.charAt(column - 1) : ' ';
  }

  /** From one column through another, trimmed. */
  public String text(int from, int to) {
    return TextFiles.trim(
        line.substring(Math.min(from - 1, line.length()), Math.min(to, line.length())));
  }

  /** Null where blank. */
  public @Nullable Double number(int from, int to) {
    return text(from, to).isEmpty() ? null : Numbers.orNull(text(from, to));
  }

  /** As Fortran reads it: 0 where blank, and with so many decimals unless it has a point. */
  public double fixed(int from, int to, int decimals) {
    String text = text(from, to);
    return text.isEmpty()
        ? 0
        : Numbers.parse(text) / (text.contains(".") ? 1 : Math.pow(10, decimals));
  }
}
