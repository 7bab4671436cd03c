package org.reprise.catalog.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.traveltime.Phases;

class PickChoiceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "abc, XX.ABC.00., true", "XX.ABC, YY.ABC.., false", "XX.ABC, .ABC.., true",
        "XX.ABC.10.HHZ, XX.ABC.00., false",
    "XX.ABC.--.HHZ, XX.ABC.., true", "n.aaah, .N_AAAH.., true", "AAAH, .N_AAAH.., true",
        "E.AAAH, .N_AAAH.., false"
  })
  void everyCodeThatIsGivenMustAgree(String pick, String site, boolean agrees) {
    assertThat(Pick.at("e", pick, "P", Instant.EPOCH).isAt(ChannelId.parse(site)))
        .isEqualTo(agrees);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# 2020 1 1 0 0 0.0 1.0 2.0 3.0 1.0 0 0 0 e\nXX.A 1.0 0.0 P\nXX.A 7.0 0.5 Pg\n",
        "event,sta,phase,time,mode\ne,A,P,2020-01-01 00:00:01,automatic\ne,A,P,2020-01-01 00:00:07,manual\n",
        "event,sta,phase,time,mode,time_weight\ne,A,P,2020-01-01 00:00:01,manual,0\ne,A,P,2020-01-01 00:00:07,automatic,1\n"
      })
  void theSurerPickBeatsTheEarlier(String picks) throws IOException {
    Catalog catalog =
        CatalogFiles.read(
            InputFile.of(
                Files.writeString(folder.resolve("c"), "id,time,lat,lon\ne,2020-01-01,1,2\n")),
            InputFile.of(Files.writeString(folder.resolve("p"), picks)));
    assertThat(Phases.pickFor("P", catalog.picks()).orElseThrow().time())
        .isEqualTo("2020-01-01T00:00:07Z");
  }
}
