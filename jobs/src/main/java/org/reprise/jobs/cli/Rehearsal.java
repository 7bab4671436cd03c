package org.reprise.jobs.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;

/**
 * A tiny scan. The launcher notes the library classes that it loads, and archives them for the JVM
 * to map at start-up instead of parsing and verifying them each time.
 */
final class Rehearsal {
  private Rehearsal() {}

  /** Takes a scratch folder. */
  public static void main(String[] arguments) throws IOException {
    Path scratch = Path.of(arguments[0]);
    CatalogEvent master =
        new CatalogEvent("M", Instant.EPOCH.plusSeconds(100), new GeoPoint(1, 0), 5, 2.0);
    SyntheticArchive archive =
        new Scenario(1, Instant.EPOCH, Duration.ofMinutes(5))
            .array("A", new GeoPoint(0, 0), 3, 2, 40)
            .master(Source.of(master, 20))
            .write(scratch);
    Main.main(
        new String[] {
          "scan",
          "--archive=" + archive.waveforms(),
          "--stations=" + archive.stations(),
          "--catalog=" + archive.masters(),
          "--config=" + archive.settings(),
          "--set=associate.min_stations=1",
          "--set=band=[{low_hz=2,high_hz=8,length_s=5,whiten=true}]",
          "--spark=local[2]",
          "--out=" + scratch.resolve("run")
        });
  }
}
