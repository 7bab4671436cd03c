package org.reprise.jobs.template;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.traveltime.Phases;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.TravelTimes;
import org.reprise.dsp.array.Slowness;
import org.reprise.jobs.archive.TimeSpan;

/**
 * When one phase of a master crosses a station.
 *
 * @param nanos at the station's reference point
 * @param sitePicks the picks that name single sites, by station code
 */
record Onset(
    Master master,
    Station station,
    long nanos,
    boolean picked,
    double slownessSPerKm,
    Map<String, Long> sitePicks) {

  /**
   * From a pick that names the station; else from picks that name its sites; else from ak135. Empty
   * when there is no pick and the phase does not exist at that distance.
   */
  static Optional<Onset> of(
      Master master, List<Pick> picks, Station station, Map<String, GeoPoint> sites, String phase) {
    double distanceDeg = master.epicentre().distanceDeg(station.position());
    Optional<Prediction> predicted =
        TravelTimes.knows(phase)
            ? TravelTimes.predict(phase, distanceDeg, master.depthKm())
            : Optional.empty();
    double slowness = predicted.map(Prediction::slownessSPerKm).orElse(0.0);
    Map<String, Long> sitePicks = new TreeMap<>();
    sites
        .keySet()
        .forEach(code -> pickAt(picks, code, phase).ifPresent(nanos -> sitePicks.put(code, nanos)));
    Onset atZero = new Onset(master, station, 0, true, slowness, Map.of());
    long[] reduced =
        sitePicks.entrySet().stream()
            .mapToLong(
                pick ->
                    pick.getValue()
                        - atZero.nanosAt(
                            pick.getKey(), Objects.requireNonNull(sites.get(pick.getKey()))))
            .sorted()
            .toArray();
    Optional<Long> pickedNanos =
        reduced.length > 0 && sites.containsKey(station.station())
            ? Optional.of(reduced[reduced.length / 2])
            : pickAt(picks, station.station(), phase)
                .or(() -> Arrays.stream(reduced).skip(reduced.length / 2).boxed().findFirst());
    return pickedNanos
        .or(
            () ->
                predicted.map(
                    p -> Times.nanos(master.originTime()) + TimeSpan.nanos(p.travelSeconds())))
        .map(
            nanos ->
                new Onset(master, station, nanos, pickedNanos.isPresent(), slowness, sitePicks));
  }

  private static Optional<Long> pickAt(List<Pick> picks, String code, String phase) {
    return Phases.pickFor(
            phase, picks.stream().filter(pick -> pick.station().equals(code)).toList())
        .map(pick -> Times.nanos(pick.time()));
  }

  /** At one site. Going by distance keeps the wavefront's curvature for near sources. */
  long nanosAt(String code, GeoPoint site) {
    double furtherKm =
        master.epicentre().distanceKm(site) - master.epicentre().distanceKm(station.position());
    return sitePicks.getOrDefault(code, nanos + TimeSpan.nanos(slownessSPerKm * furtherKm));
  }

  Slowness slowness() {
    return Slowness.from(station.position().azimuthDeg(master.epicentre()), slownessSPerKm);
  }
}
