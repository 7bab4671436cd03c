package org.reprise.jobs.platform.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private long seconds;

  private Console console(boolean interactive) {
    return new Console(
        new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), interactive);
  }

  private Progress progress(Console console) {
    return new Progress(console, "Scanning", 100, () -> seconds * 1_000_000_000);
  }

  @Test
  void escapesControlCharacters() {
    console(false).line("%s %.1f", "a\033[2Jb\r", 1.5);
    console(false).note("%s", "100%\nsure");
    assertThat(out.toString(UTF_8)).isEqualTo("a\\u001b[2Jb\\u000d 1.5\n");
    assertThat(err.toString(UTF_8)).isEqualTo("100%\nsure\n");
  }

  @Test
  void alignsTables() {
    console(false)
        .table(List.of("name", "cc"), List.of(List.of("a\n", "0.25"), List.of("b", "-1")));
    assertThat(out.toString(UTF_8).lines())
        .containsExactly("name       cc", "a\\u000a  0.25", "b          -1");
  }

  @Test
  void quickStepsAreSilent() {
    try (Progress progress = progress(console(true))) {
      seconds = 1;
      progress.add(100);
    }
    assertThat(err.size()).isZero();
  }

  @Test
  void aPipeGetsAFewPlainLines() {
    try (Progress progress = progress(console(false))) {
      while (seconds < 100) {
        progress.update(++seconds);
      }
    }
    assertThat(err.toString(UTF_8).lines())
        .hasSize(5)
        .startsWith("Scanning: 10%, 1 min 30 s left")
        .endsWith("Scanning: done in 1 min 40 s");
    assertThat(out.size()).isZero();
  }

  @Test
  void theBarGivesWayToNotesAndClaimsNoSuccessAfterAFailure() {
    Console console = console(true);
    try (Progress progress = progress(console)) {
      seconds = 5;
      progress.update(25);
      console.note("failed");
    }
    assertThat(err.toString(UTF_8))
        .isEqualTo("\r\033[KScanning [#####---------------] 25%, 15 s left\r\033[Kfailed\n");
  }
}
