package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.template.Template;

/** Scans a network's families in one slab, a batch of them at a time. */
final class NetworkFamilies {
  /** Bounds the members' templates and terms in memory. */
  private static final int TEMPLATES_PER_BATCH = 20_000;

  /**
   * Bounds the sums in memory: a family has one, and one for each set of stations among its
   * members.
   */
  private static final int SUMS_PER_BATCH = 128;

  /**
   * A vector's whole trace and its peaks cost about two templates, so fewer save next to nothing.
   */
  private static final double TEMPLATES_PER_VECTOR = 2.5;

  private final Settings settings;
  private final MasterSum.Work work;
  private final StageClock clock;
  private final BasisCorrelation bases = new BasisCorrelation();
  private final List<NetworkSum> spare = new ArrayList<>();
  private float[] space = new float[0];
  private int taken;
  private long spared;

  /** The work is that of an exact sum. */
  NetworkFamilies(Settings settings, MasterSum.Work work, StageClock clock) {
    this.settings = settings;
    this.work = work;
    this.clock = clock;
  }

  /** How many fewer traces than templates the last slab took. */
  long spared() {
    return spared;
  }

  /**
   * Gives each family's sum while it lasts, and returns the masters that are left to be scanned by
   * themselves.
   */
  List<List<Template>> scan(
      Collection<List<Template>> masters,
      Families families,
      Map<String, StationData> data,
      MasterSum.Frame frame,
      Consumer<FamilySum> sink) {
    spared = 0;
    Map<String, List<List<Template>>> byHead = new TreeMap<>();
    masters.forEach(
        own ->
            families
                .placeOf(own.get(0))
                .ifPresent(
                    place ->
                        byHead.computeIfAbsent(place.head(), id -> new ArrayList<>()).add(own)));
    Set<String> done = new HashSet<>();
    Map<String, List<List<Template>>> batch = new TreeMap<>();
    long sums = 0;
    int templates = 0;
    for (Map.Entry<String, List<List<Template>>> family : byHead.entrySet()) {
      batch.put(family.getKey(), family.getValue());
      sums +=
          1
              + family.getValue().stream()
                  .map(own -> MasterSum.Twin.of(own, frame.length()))
                  .distinct()
                  .count();
      templates += family.getValue().stream().mapToInt(List::size).sum();
      if (sums >= SUMS_PER_BATCH || templates > TEMPLATES_PER_BATCH) {
        scan(batch, families, data, frame, done).forEach(sink);
        batch.clear();
        sums = 0;
        templates = 0;
      }
    }
    scan(batch, families, data, frame, done).forEach(sink);
    return masters.stream().filter(own -> !done.contains(own.get(0).masterId())).toList();
  }

  private Collection<FamilySum> scan(
      Map<String, List<List<Template>>> batch,
      Families families,
      Map<String, StationData> data,
      MasterSum.Frame frame,
      Set<String> done) {
    spare.removeIf(sums -> sums.length() != frame.length());
    taken = 0;
    Map<String, FamilySum> sums = new TreeMap<>();
    List<FamilyOnData> paths = new ArrayList<>();
    List<TemplateOnData> odd = new ArrayList<>();
    batch.forEach(
        (head, masters) -> {
          List<TemplateOnData> overlays =
              masters.stream()
                  .flatMap(List::stream)
                  .filter(t -> data.containsKey(t.station()))
                  .flatMap(
                      t ->
                          TemplateOnData.on(
                              t, Objects.requireNonNull(data.get(t.station())).in(t.processing()))
                              .stream())
                  .toList();
          List<FamilyOnData> laid = FamilyOnData.of(families, overlays, settings::detectFor);
          IdentityHashMap<TemplateOnData, Double> kept = new IdentityHashMap<>();
          laid.forEach(
              path ->
                  IntStream.range(0, path.members().size())
                      .forEach(m -> kept.put(path.members().get(m), path.kept(m))));
          Map<String, Double> surplus =
              overlays.stream()
                  .collect(
                      Collectors.groupingBy(
                          own -> own.template().masterId(),
                          Collectors.summingDouble(
                              own ->
                                  Families.weight(own.template())
                                      * (kept.getOrDefault(own, 0.0) - FamilyOnData.LEAST_KEPT))));
          Predicate<Template> isKept = t -> surplus.getOrDefault(t.masterId(), -1.0) >= 0;
          long replaced = kept.keySet().stream().filter(own -> isKept.test(own.template())).count();
          long vectors = laid.stream().mapToLong(FamilyOnData::size).sum();
          if (replaced > TEMPLATES_PER_VECTOR * vectors) {

            List<List<Template>> members =
                masters.stream().filter(own -> isKept.test(own.get(0))).toList();
            sums.put(
                head,
                new FamilySum(
                    masters.stream()
                        .filter(own -> own.get(0).masterId().equals(head))
                        .findFirst()
                        .orElseThrow(),
                    members,
                    work,
                    () -> empty(frame),
                    frame));
            members.forEach(own -> done.add(own.get(0).masterId()));
            paths.addAll(laid);
            overlays.stream()
                .filter(own -> isKept.test(own.template()) && !kept.containsKey(own))
                .forEach(odd::add);
            spared += replaced - vectors;
          }
        });
    Function<TemplateOnData, FamilySum> sumOf =
        own ->
            Objects.requireNonNull(sums.get(families.placeOf(own.template()).orElseThrow().head()));
    Function<TemplateOnData, Statistic> statisticOf =
        own -> Methods.statistic(settings.detectFor(own.template().station()));
    bases.run(
        paths,
        settings::detectFor,
        clock,
        (path, traces) -> {
          space = space.length < traces.lags() ? new float[traces.lags()] : space;
          sumOf.apply(path.head()).add(path, traces, statisticOf.apply(path.head()), space);
        });
    odd.stream()
        .collect(
            Collectors.groupingBy(
                own -> own.template().station(), TreeMap::new, Collectors.toList()))
        .forEach(
            (station, own) ->
                Correlation.traces(
                    settings.detectFor(station),
                    own,
                    clock,
                    (overlay, trace, noise) ->
                        sumOf
                            .apply(overlay)
                            .addOdd(overlay, statisticOf.apply(overlay), trace, noise)));
    return sums.values();
  }

  private NetworkSum empty(MasterSum.Frame frame) {
    if (taken == spare.size()) {
      spare.add(new NetworkSum(frame.length()));
    }
    NetworkSum sum = spare.get(taken++);
    sum.clear();
    return sum;
  }
}
