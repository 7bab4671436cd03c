package org.reprise.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.platform.console.Console;

/** Runs real argument lists, and keeps what they print. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false);
    String[] words =
        Arrays.stream(arguments).flatMap(Cli::spread).map(Object::toString).toArray(String[]::new);
    int status = Main.run(new Engine(console), words);
    return new Cli(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  private static Stream<?> spread(Object argument) {
    return argument instanceof List<?> list
        ? list.stream().flatMap(Cli::spread)
        : Stream.of(argument);
  }

  /** Runs a command that must succeed. Lists among the arguments are spread out. */
  public static Cli ok(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.status).as("%s%s", result.out, result.err).isZero();
    return result;
  }

  /** Runs a command that must be refused as the user's mistake, and returns the message. */
  public static String refused(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.status).as("%s%s", result.out, result.err).isEqualTo(2);
    assertThat(result.err).doesNotContain("\tat ");
    return result.err;
  }

  /** The options that name a synthetic archive's files. */
  public static List<Object> inputs(SyntheticArchive archive) {
    return List.of(
        "--archive",
        archive.waveforms(),
        "--stations",
        archive.stations(),
        "--catalog",
        archive.masters(),
        "--config",
        archive.settings());
  }

  public static List<Class<?>> kryoClasses() {
    return Engine.KRYO_CLASSES;
  }
}
