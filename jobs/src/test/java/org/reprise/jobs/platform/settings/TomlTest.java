package org.reprise.jobs.platform.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.reprise.catalog.TextInput.file;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.UserException;

class TomlTest {
  private static final String CLEAN =
      "# Tromsø\n[detect]\nmin_cc = 0.3\n[arrays]\nA = [\"A1\", \"A2\"]\n";

  @Test
  void readsSettingsAsEditorsSaveThem() {
    for (InputFile saved :
        List.of(
            file("s", CLEAN.getBytes(UTF_16)),
            file("s", CLEAN.getBytes(ISO_8859_1)),
            file("s", "\uFEFF" + CLEAN.replace('\n', '\r')),
            file("s", "```toml\n" + CLEAN.replace(' ', '\u00a0') + "```"))) {
      assertThat(Toml.read(saved))
          .hasToString("{\"detect\":{\"min_cc\":0.3},\"arrays\":{\"A\":[\"A1\",\"A2\"]}}");
    }
  }

  @Test
  void refusesBeyondTheLimits() {
    for (String text :
        List.of("a = " + "[".repeat(50_000), "a.".repeat(50_000) + "a = 1", "#".repeat(5 << 20))) {
      assertThatThrownBy(() -> Toml.read(file("s", text)))
          .isInstanceOf(UserException.class)
          .hasMessageMatching("(?s)s is .*(100|4 MiB).*");
    }
  }

  @Test
  void damageEndsInSettingsOrAMessage() {
    Random random = new Random(1);
    String marks = "[]{}\"'.,=#\n\\-0e_:u";
    int refused = 0;
    for (int round = 0; round < 1000; round++) {
      StringBuilder text = new StringBuilder(CLEAN);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        text.setCharAt(random.nextInt(text.length()), marks.charAt(random.nextInt(marks.length())));
      }
      try {
        SettingsFiles.load(null, file("damaged", text.toString()), List.of());
      } catch (UserException e) {
        assertThat(e).hasMessageContaining("damaged");
        refused++;
      }
    }
    assertThat(refused).isStrictlyBetween(0, 1000);
  }
}
