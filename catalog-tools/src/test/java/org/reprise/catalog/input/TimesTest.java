package org.reprise.catalog.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  @ParameterizedTest
  @CsvSource({
    "2017-09-03T03:30:01.5Z, 2017-09-03T03:30:01.500Z",
    "2017-09-03 03:30:01, 2017-09-03T03:30:01Z",
    "2005-175:04.25.41, 2005-06-24T04:25:41Z",
    "2005-175:04.25.41.25, 2005-06-24T04:25:41.250Z",
    "2004-366, 2004-12-31T00:00:00Z",
    "'2005,175,04:25:41.5', 2005-06-24T04:25:41.500Z",
    "2017/09/03 03:30:01 UTC, 2017-09-03T03:30:01Z",
    "20170903T033001.5Z, 2017-09-03T03:30:01.500Z",
    "20170903033001, 2017-09-03T03:30:01Z",
    "3 Sep 2017 3:30, 2017-09-03T03:30:00Z",
    "03-SEP-2017 03:30:01 UTC+09, 2017-09-02T18:30:01Z",
    "'September 3, 2017, 12:30:01 AM', 2017-09-03T00:30:01Z",
    "9/13/2017 3:30:01 PM, 2017-09-13T15:30:01Z",
    "13.09.2017 03:30, 2017-09-13T03:30:00Z",
    "09/09/2017, 2017-09-09T00:00:00Z",
    "2017-09-03, 2017-09-03T00:00:00Z",
    "2017-09-03T03:30, 2017-09-03T03:30:00Z",
    "2017-09-03 12:30:01+09:00, 2017-09-03T03:30:01Z",
    "2017-09-03T00:00:01-0330, 2017-09-03T03:30:01Z",
    "2016-12-31T23:59:60.25, 2017-01-01T00:00:00.250Z",
    "1906-04-18T13:12:21.1234567891Z, 1906-04-18T13:12:21.123456789Z"
  })
  void parses(String text, Instant expected) {
    assertThat(Times.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "03/09/2017",
        "2017-02-30",
        "2017-09-03T03:30:61",
        "1504409401",
        "2005-366",
        "2005.175",
        "13/09/17",
        "42981.1458",
        "30:01.5",
        "2017-09-03 03:30 JST",
        "2017-09-03 13:30 PM"
      })
  void quotesWhatItCannotParse(String text) {
    assertThatThrownBy(() -> Times.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("'" + text + "' is not a time");
  }

  @Test
  void countsBackFrom1970() {
    Instant time = Instant.parse("1969-12-31T23:59:58.999999Z");
    assertThat(Times.micros(time)).isEqualTo(-1_000_001);
    assertThat(Times.nanos(time)).isEqualTo(-1_000_001_000);
    assertThat(Times.ofMicros(-1_000_001)).isEqualTo(time);
    assertThat(Times.ofNanos(-1_000_001_000)).isEqualTo(time);
  }

  @Test
  void formatsToTheNearestMillisecond() {
    assertThat(Times.format(Instant.parse("1999-12-31T23:59:59.9996Z")))
        .isEqualTo("2000-01-01T00:00:00.000Z");
  }
}
