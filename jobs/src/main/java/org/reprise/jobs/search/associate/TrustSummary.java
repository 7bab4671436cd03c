package org.reprise.jobs.search.associate;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.input.Times;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.search.run.Measures;
import org.reprise.jobs.search.run.RunFolder;
import org.reprise.jobs.search.run.RunManifest;
import org.reprise.jobs.search.template.Master;

/**
 * Sums up how far a run's events can be trusted, and finds out why a master did not find itself.
 */
final class TrustSummary {
  private record OwnArrival(
      String masterId, String station, Instant originTime, @Nullable String rejectedBy)
      implements Serializable {}

  private record Day(
      double expectedFalse, boolean thin, long repeats, long unrated, List<String> foundMasters)
      implements Serializable {}

  private TrustSummary() {}

  static List<Class<?>> kryoClasses() {
    return List.of(OwnArrival.class, Day.class);
  }

  static RunManifest.Trust of(
      Cluster cluster,
      RunFolder run,
      JavaRDD<DayEvents> events,
      RunSurvey survey,
      Settings settings) {
    List<Day> days =
        events
            .map(
                day ->
                    new Day(
                        day.expectedFalse(),
                        day.thin(),
                        day.events().stream()
                            .filter(event -> !event.candidate().isSelfMatch())
                            .count(),
                        day.events().stream().filter(event -> event.falsePerYear() == null).count(),
                        day.events().stream()
                            .map(DayEvents.Found::candidate)
                            .filter(Candidate::isSelfMatch)
                            .map(Candidate::masterId)
                            .toList()))
            .collect();
    Set<String> found =
        days.stream().flatMap(day -> day.foundMasters.stream()).collect(Collectors.toSet());
    Map<String, Master> lost = new TreeMap<>(survey.geometry().masters());
    lost.values()
        .removeIf(
            master ->
                settings.detect().timeReversed()
                    || found.contains(master.masterId())
                    || survey.geometry().promoted().containsKey(master.masterId())
                    || !survey.wasScanned(master));
    return new RunManifest.Trust(
        Math.min(
            days.stream().mapToDouble(Day::expectedFalse).sum(),
            (double) days.stream().mapToLong(Day::repeats).sum()),
        days.stream().filter(Day::thin).count(),
        days.stream().mapToLong(Day::unrated).sum(),
        lost.isEmpty() ? Map.of() : reasons(cluster, run, lost, survey, settings));
  }

  /** The masters under each reason, which ends in what to change. */
  private static Map<String, List<String>> reasons(
      Cluster cluster,
      RunFolder run,
      Map<String, Master> lost,
      RunSurvey survey,
      Settings settings) {
    Map<String, List<OwnArrival>> arrivals =
        cluster
            .read(run.arrivals(), OwnArrival.class)
            .filter(
                a ->
                    lost.containsKey(a.masterId)
                        && EventRows.isSelfMatch(
                            Times.micros(a.originTime),
                            Objects.requireNonNull(lost.get(a.masterId))))
            .collect()
            .stream()
            .collect(Collectors.groupingBy(OwnArrival::masterId));
    return lost.keySet().stream()
        .collect(
            Collectors.groupingBy(
                id ->
                    reason(
                        survey.strengths(id).size(),
                        arrivals.getOrDefault(id, List.of()),
                        settings),
                TreeMap::new,
                Collectors.toList()));
  }

  private static String reason(int stations, List<OwnArrival> arrivals, Settings settings) {
    int needed = settings.associate().minStations();
    if (stations < needed) {
      return "templates at fewer than "
          + needed
          + " stations. Lower associate.min_stations or template.min_snr, or give picks";
    }
    if (arrivals.stream().map(OwnArrival::station).distinct().count() < needed) {
      return settings.network().sum()
          ? "too few stations passed network.min_snr and detect.min_snr. Lower those, or lengthen the windows"
          : "the "
              + settings.detect().trigger()
              + " trigger fired at fewer than "
              + needed
              + " stations. Lower detect.min_snr, or set detect.trigger = \"sigma\"";
    }
    if (arrivals.stream()
            .filter(a -> a.rejectedBy == null)
            .map(OwnArrival::station)
            .distinct()
            .count()
        < needed) {
      String screen =
          arrivals.stream()
              .map(OwnArrival::rejectedBy)
              .filter(Objects::nonNull)
              .sorted()
              .findFirst()
              .orElseThrow();
      return "its own arrivals were rejected by " + screen + ". " + Measures.remedy(screen);
    }
    return "another master is the same event, or associate.max_azimuthal_gap_deg is too low. Remove one of the two, or raise the limit";
  }
}
