package org.reprise.jobs.associate;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.reprise.catalog.associate.Paths;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.TravelTimes;
import org.reprise.jobs.run.RunFolder;
import org.reprise.jobs.template.Master;
import org.reprise.jobs.template.Station;

/** Where a run's masters and stations are, and so the ak135 times between them. */
public record Geometry(Map<String, Master> masters, Map<String, Station> stations)
    implements Paths, Serializable {
  public static Geometry of(RunFolder run) {
    return new Geometry(
        run.read(run.masters(), Master.class).stream()
            .collect(Collectors.toMap(Master::masterId, m -> m)),
        run.read(run.stations(), Station.class).stream()
            .collect(Collectors.toMap(Station::station, s -> s)));
  }

  public Master master(String masterId) {
    return Objects.requireNonNull(masters.get(masterId), masterId);
  }

  public Station station(String station) {
    return Objects.requireNonNull(stations.get(station), station);
  }

  @Override
  public OptionalDouble travelSeconds(String masterId, String station, String phase) {
    Master master = master(masterId);
    return station(station)
        .position()
        .filter(site -> TravelTimes.knows(phase))
        .flatMap(
            site ->
                TravelTimes.predict(phase, master.epicentre().distanceDeg(site), master.depthKm()))
        .stream()
        .mapToDouble(Prediction::travelSeconds)
        .findFirst();
  }
}
