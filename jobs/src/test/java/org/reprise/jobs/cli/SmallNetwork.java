package org.reprise.jobs.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.synthetic.Scenario;
import org.reprise.jobs.synthetic.Source;

/** Three small arrays for forty minutes around New Year, with two masters and their repeats. */
public final class SmallNetwork {
  public static final Instant MIDNIGHT = Instant.parse("2021-01-01T00:00:00Z");
  public static final Source A =
      Source.of(
          new CatalogEvent("A", MIDNIGHT.minusSeconds(1000), new GeoPoint(60, 10), 5, 3.0), 40);
  public static final Source B =
      Source.of(
          new CatalogEvent("B", MIDNIGHT.minusSeconds(750), new GeoPoint(60.6, 11.5), 10, 3.0), 40);
  public static final List<String> ONE_BAND =
      List.of("--set", "band=[{low_hz=2,high_hz=4,length_s=10}]");

  private SmallNetwork() {}

  public static Scenario stations(Instant start, Duration length) {
    return new Scenario(7, start, length)
        .array("NOR", new GeoPoint(65, 12), 5, 3, 40)
        .array("EAS", new GeoPoint(59, 22), 5, 3, 40)
        .array("WES", new GeoPoint(57, 2), 5, 3, 20);
  }

  /** The stations and the masters alone. */
  public static Scenario masters() {
    return stations(MIDNIGHT.minusSeconds(1200), Duration.ofMinutes(40)).master(A).master(B);
  }

  /** The first repeat's P reaches NOR at midnight exactly; the other arrays get it after. */
  public static List<Source> repeats() {
    Duration travel = Duration.between(A.event().time(), masters().onset(A, "NOR"));
    return List.of(
        A.repeat("A1", MIDNIGHT.minus(travel), 2.0),
        B.repeat("B1", MIDNIGHT.plusMillis(250_013), 2.5),
        A.repeat("A2", MIDNIGHT.plusMillis(600_531), 1.7));
  }

  public static Scenario scenario() {
    Scenario scenario = masters();
    repeats().forEach(scenario::event);
    return scenario;
  }
}
