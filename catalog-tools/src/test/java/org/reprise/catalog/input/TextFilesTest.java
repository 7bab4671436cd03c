package org.reprise.catalog.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.reprise.catalog.TextInput.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void followsAndDropsTheByteOrderMark(String charset) {
    byte[] bytes = "\uFEFFTromsø".getBytes(Charset.forName(charset));
    assertThat(TextFiles.head(file("a", bytes), 99)).isEqualTo("Tromsø");
  }

  @Test
  void readsPastAStrayByte() {
    assertThat(TextFiles.head(file("a", new byte[] {'a', (byte) 0xf8, 'b'}), 99))
        .isEqualTo("a\uFFFDb");
  }

  @Test
  void unzips() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write("id,time".getBytes(UTF_8));
    }
    assertThat(TextFiles.head(file("a", zipped.toByteArray()), 4)).isEqualTo("id,t");
  }

  @Test
  void namesAMissingFile(@TempDir Path folder) {
    assertThatThrownBy(() -> TextFiles.head(InputFile.of(folder.resolve("gone.csv")), 1))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("gone.csv: no such file");
  }
}
