package org.reprise.jobs.platform.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.OutputStreamAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.jspecify.annotations.Nullable;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Where log4j, slf4j and java.util.logging write: to one file, or else nowhere. */
public final class Logs {
  private static final String APPENDER = "reprise-file";
  private static final String PATTERN = "%d{ISO8601}{UTC}Z %-5p [%t] %c{1}: %m%n%ex";

  private static @Nullable OutputStream current;

  private Logs() {}

  /** Appends all logging to this file from now on, instead of any earlier one. */
  public static synchronized void toFile(Path file) {
    captureJavaLogging();
    LoggerContext context = (LoggerContext) LogManager.getContext(false);
    LoggerConfig root = context.getConfiguration().getRootLogger();
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      // A stream, because log4j would expand ${...} in a file's name.
      OutputStream stream =
          Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      PatternLayout layout =
          PatternLayout.newBuilder()
              .withPattern(PATTERN)
              .withCharset(StandardCharsets.UTF_8)
              .build();
      Appender appender =
          OutputStreamAppender.createAppender(layout, null, stream, APPENDER, false, true);
      appender.start();
      Appender earlier = root.getAppenders().get(APPENDER);
      root.removeAppender(APPENDER);
      root.addAppender(appender, null, null);
      if (earlier != null && current != null) {
        earlier.stop();
        current.close();
      }
      current = stream;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write the log " + file + ": " + e, e);
    }
    // These two would add lines for every Parquet file.
    Configurator.setLevel("org.apache.hadoop.io.compress", Level.WARN);
    Configurator.setLevel("org.apache.parquet", Level.WARN);
    root.setLevel(Level.INFO);
    context.updateLoggers();
  }

  /** Takes java.util.logging off the terminal, where it writes by default. */
  static synchronized void captureJavaLogging() {
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
  }
}
