package org.reprise.jobs.platform.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.reprise.catalog.input.InputFile;

class SettingsManualTest {
  private static String manual() throws IOException {
    return Files.readString(Path.of(System.getProperty("reprise.root"), "docs", "settings.md"));
  }

  @Test
  void listsEveryKeyAsDeclared() throws IOException {
    String manual = manual();
    List<String> missing =
        Stream.concat(Section.REPEATED.stream(), Section.SINGLE.stream())
            .map(SettingsManualTest::table)
            .filter(table -> !manual.contains(table))
            .toList();
    assertThat(missing)
        .withFailMessage("docs/settings.md needs these tables:%n%n%s", String.join("", missing))
        .isEmpty();
  }

  @Test
  void everyExampleLoads() throws IOException {
    List<String> examples =
        Pattern.compile("(?s)```toml\n(.*?)```")
            .matcher(manual())
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      InputFile file =
          new InputFile(example, () -> new ByteArrayInputStream(example.getBytes(UTF_8)));
      assertThat(SettingsFiles.load(null, file, List.of())).isNotEqualTo(Settings.defaults());
    }
  }

  private static String table(Section<?> section) {
    StringBuilder table =
        new StringBuilder(
            "| `"
                + section.name()
                + "` key | default | unit | allowed | meaning |\n|---|---|---|---|---|\n");
    for (KeySpec key : section.keys()) {
      String fallback = "`" + key.key().fallback() + "`";
      if (key.key().fallback().isEmpty()) {
        fallback = section == Section.DETECT ? "by trigger" : key.optional() ? "none" : "required";
      }
      table
          .append(
              String.join(
                  " | ",
                  "| `" + key.name() + "`",
                  fallback,
                  key.key().unit(),
                  key.allowed(),
                  key.key().meaning()))
          .append(" |\n");
    }
    return table + "\n";
  }
}
