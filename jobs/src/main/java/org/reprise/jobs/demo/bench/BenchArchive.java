package org.reprise.jobs.demo.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.traveltime.TravelTimes;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;

/**
 * The benchmarks' data: arrays of 3 km at 40 Hz, the first amid the others. Distinct masters from
 * all directions fill one day, and their repeats the days after it. A repeat's id is its master's,
 * a dash and a number.
 */
public record BenchArchive(
    int masters, int days, int repeatsPerDay, int elements, int arrays, double weakestSnr) {
  public static final int MOST_MASTERS = 20_000;

  private static final Instant FIRST_DAY = Instant.parse("2020-01-02T00:00:00Z");
  private static final GeoPoint CENTRE = new GeoPoint(60, 10);
  private static final double RING_KM = 400;
  private static final double MASTER_SNR = 30;
  private static final double STRONGEST_SNR = 10;
  private static final int MASTERS_PER_DAY = 2000;

  /** Nothing arrives this near the end of the data. */
  private static final double MARGIN_SECONDS = 150;

  /** Writes {@code masters}, {@code waveforms} and their metadata into a folder. */
  public void write(Path folder) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Duration earlier = Duration.ofDays((masters + MASTERS_PER_DAY - 1) / MASTERS_PER_DAY);
    Scenario past = scenario(FIRST_DAY.minus(earlier), earlier);
    List<Source> sources = new ArrayList<>();
    for (int m = 0; m < masters; m++) {
      double azimuth = 2 * Math.PI * random.nextDouble();
      double km = 2500 + 6000 * random.nextDouble();
      GeoPoint epicentre = CENTRE.moved(km * Math.sin(azimuth), km * Math.cos(azimuth));
      Instant arrival = spread(FIRST_DAY.minus(earlier), earlier, m, masters);
      sources.add(
          Source.of(
              new CatalogEvent("M" + m, arrival.minus(travel(epicentre)), epicentre, 10, 5.0),
              MASTER_SNR));
      past.master(sources.get(m));
    }
    Files.move(past.write(folder).waveforms(), folder.resolve("masters"));
    Path catalogue = Files.move(folder.resolve("masters.csv"), folder.resolve("masters.kept"));
    Path stations = Files.move(folder.resolve("stations.xml"), folder.resolve("stations.kept"));

    Scenario present = scenario(FIRST_DAY, Duration.ofDays(days));
    for (int r = 0; r < days * repeatsPerDay; r++) {
      Source master = sources.get(random.nextInt(masters));
      Instant arrival =
          spread(
                  FIRST_DAY.plus(Duration.ofDays(r / repeatsPerDay)),
                  Duration.ofDays(1),
                  r % repeatsPerDay,
                  repeatsPerDay)
              .plusMillis(random.nextInt(5000));
      double magnitude =
          5
              + Math.log10(weakestSnr / MASTER_SNR)
              + Math.log10(STRONGEST_SNR / weakestSnr) * random.nextDouble();
      present.event(
          master.repeat(
              master.event().id() + "-" + r,
              arrival.minus(travel(master.event().epicentre())),
              magnitude));
    }
    present.write(folder);
    Files.move(catalogue, folder.resolve("masters.csv"), StandardCopyOption.REPLACE_EXISTING);
    Files.move(stations, folder.resolve("stations.xml"), StandardCopyOption.REPLACE_EXISTING);
  }

  private Scenario scenario(Instant start, Duration length) {
    Scenario scenario = new Scenario(1, start, length).array("ARR", CENTRE, elements, 3, 40);
    for (int a = 1; a < arrays; a++) {
      double azimuth = 2 * Math.PI * a / (arrays - 1);
      scenario.array(
          "AX" + (char) ('A' + a),
          CENTRE.moved(RING_KM * Math.sin(azimuth), RING_KM * Math.cos(azimuth)),
          elements,
          3,
          40);
    }
    return scenario;
  }

  private static Instant spread(Instant start, Duration length, int index, int count) {
    return start.plusMillis(
        Math.round(
            1000 * (MARGIN_SECONDS + (length.toSeconds() - 2 * MARGIN_SECONDS) * index / count)));
  }

  private static Duration travel(GeoPoint epicentre) {
    return Duration.ofMillis(
        Math.round(
            1000
                * TravelTimes.predict("P", epicentre.distanceDeg(CENTRE), 10)
                    .orElseThrow()
                    .travelSeconds()));
  }
}
