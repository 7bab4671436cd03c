package org.reprise.catalog.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reprise.catalog.SharedData;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.station.StationFiles;

/** Counts and sums over whole files, as pandas reads the tables and ObsPy the bulletins. */
class RealCataloguesTest {
  private static Catalog read(String path) {
    return CatalogFiles.read(InputFile.of(SharedData.path(path)));
  }

  private static double sum(List<CatalogEvent> events, ToDoubleFunction<CatalogEvent> value) {
    return events.stream().mapToDouble(value).sum();
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          catalogues/ncss-1987.csv.gz,19454,738356.3735,-2347494.6382,93321.704,26414.87,10717189992859120
          catalogues/ncss-1988.csv.gz,18294,691680.4432,-2209979.6701,86209.9,24174.41,10679991050445030
          catalogues/ncss-1989.csv.gz,26032,978711.5202,-3150023.5097,142316.506,34443.74,16110291523629260
          catalogues/ncss-1990.csv.gz,24865,936177.8902,-2998655.6297,115307.917,30441.02,16038354285596750
          catalogues/ncss-1991.csv.gz,20678,781909.0642,-2496486.4582,96820.501,26961.12,14023742746880220
          catalogues/ncss-1992.csv.gz,21853,833034.5052,-2648228.2642,125965.54,32620.4,15507698301091350
          catalogues/ncss-1993.csv.gz,23651,897496.9219,-2847922.7619,103998.262,32249.44,17591006053439600
          catalogues/ncss-1994.csv.gz,19050,722185.0763,-2303681.1303,87846.125,28502.05,14716261515372820
          catalogues/ncss-1995.csv.gz,16845,635954.5337,-2033506.1854,75882.116,25127.04,13567400696887700
          catalogues/ncss-1996.csv.gz,17397,656908.7367,-2095156.9969,84672.414,25428.48,14518639688820250
          catalogues/usgs-significant-1965-2016.csv.gz,23412,39309.5234,928050.7608,1656818.338,137721.81,17091404915186000
          formats/quakeml/ingv-no-picks.qml,1,40.8273,14.1337,1.64,1.0,1609467238519
          formats/quakeml/ingv-one-event.qml,1,42.8343,13.1877,8.4,1.3,1609463350220
          formats/quakeml/bingham.xml,11,445.876,-1233.7562,0.72,10.767,15021674218850
          formats/quakeml/usgs.quakeml,1,-63.2026,-63.6217,10,4.4,1374538994260
          grf/event.qml,1,47.4249,151.5363,126.2,5.7,692951894060
          yka/event.qml,1,49.8,145.064,583.2,7.7,1344913178460
          formats/isf/isc-tunisia.isf,215,7453.5791,2022.6858,2788.5,645.6,236545208319520
          formats/isf/ipe202409sel_ims.txt,2,99.6512,37.1142,2,2.2,3451121955090
          """)
  void events(
      String path, int count, double lat, double lon, double depthKm, double mag, long millis) {
    List<CatalogEvent> events = read(path).events();
    assertThat(events).hasSize(count);
    assertThat(sum(events, e -> e.epicentre().latitudeDeg())).isCloseTo(lat, within(1e-3));
    assertThat(sum(events, e -> e.epicentre().longitudeDeg())).isCloseTo(lon, within(1e-3));
    assertThat(sum(events, CatalogEvent::depthKm)).isCloseTo(depthKm, within(1e-3));
    assertThat(sum(events, e -> e.magnitude() == null ? 0 : e.magnitude()))
        .isCloseTo(mag, within(1e-3));
    assertThat(events.stream().mapToLong(e -> e.time().toEpochMilli()).sum()).isEqualTo(millis);
    assertThat(StationFiles.formatName(InputFile.of(SharedData.path(path)))).isEmpty();
  }

  /** Of ObsPy's picks, those that are named onsets at a possible time. */
  @ParameterizedTest
  @CsvSource({
    "formats/quakeml/ingv-one-event.qml, 25883521, 10, 16094633554910",
    "formats/quakeml/bingham.xml, 425fd29b-a5a2-4a8f-b54b-e38ddddccc40, 136, 185720898801180",
    "formats/quakeml/usgs.quakeml, c000irgm, 15, 20618097790780",
    "formats/isf/isc-tunisia.isf, 876000, 6746, 6700852681400996",
    "formats/isf/ipe202409sel_ims.txt, 2032257, 14, 24157854092556",
    "yka/event.qml, 3377518, 0, 0"
  })
  void picks(String path, String firstId, int count, long millis) {
    Catalog catalog = read(path);
    assertThat(catalog.events().get(0).id()).isEqualTo(firstId);
    assertThat(catalog.picks()).hasSize(count);
    assertThat(catalog.picks().stream().mapToLong(p -> p.time().toEpochMilli()).sum())
        .isEqualTo(millis);
  }
}
