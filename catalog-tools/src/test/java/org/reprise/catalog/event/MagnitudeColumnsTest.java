package org.reprise.catalog.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.catalog.input.InputFile;

class MagnitudeColumnsTest {
  @Test
  void aColumnOfMinutesIsNoNuttliMagnitude(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("c"),
            "yr,mo,dy,hr,mn,sec,lat,lon,mag\n2020,1,1,9,5,0,1,2,\n2020,1,1,9,6,0,1,2,0.0\n");
    assertThat(CatalogFiles.read(InputFile.of(file)).events())
        .extracting(CatalogEvent::magnitude)
        .containsExactly(null, 0.0);
  }
}
