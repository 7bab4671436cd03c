package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.dsp.network.SecondPass;
import org.reprise.dsp.network.TolerantTrace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.subspace.BasisTraces;
import org.reprise.dsp.subspace.Subspace;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.jobs.search.template.Template;

/**
 * A family in a network, in one slab. Its sum is of the vectors' envelopes at the head's moveout.
 * Where that is high, the vectors say which members may fit best; their own sums are made there
 * directly, and association chooses among those that pass.
 */
final class FamilySum {
  /** From this height on, any member makes the event, and only the likeliest few are tried. */
  private static final double CLEAR_SIGMAS = 12;

  private static final int TRIED_IF_CLEAR = 2;
  private static final int MOST_TRIED = 16;

  /** A member is tried if the vectors give it this share of the threshold. */
  private static final double GATE = 0.85;

  /** One path, with each member's term on it; null for a member that is scanned by itself. */
  private record Leg(
      FamilyOnData family,
      List<DirectStatistic> vectors,
      Statistic statistic,
      MasterSum.Term head,
      NoiseLevel noise,
      double[] spreads,
      MasterSum.@Nullable Term[] terms) {}

  private final MasterSum.Work work;
  private final NetworkSum real;

  /** Each member is slid as in a scan of its own, so that both scans have the same background. */
  private final Map<MasterSum.Twin, NetworkSum> slid = new LinkedHashMap<>();

  private final MasterSum head;
  private final Map<String, MasterSum> members = new LinkedHashMap<>();
  private final List<Leg> legs = new ArrayList<>();

  /** The work is that of an exact sum. */
  FamilySum(
      List<Template> head,
      List<List<Template>> masters,
      MasterSum.Work work,
      Supplier<NetworkSum> empty,
      MasterSum.Frame frame) {
    this.work = work;
    this.real = empty.get();
    this.head = new MasterSum(head, work, frame);
    masters.forEach(own -> members.put(own.get(0).masterId(), new MasterSum(own, work, frame)));
    members.values().forEach(member -> slid.computeIfAbsent(member.twin(), twin -> empty.get()));
  }

  /** Takes a path's traces. Its members' terms get their levels from the probe. */
  void add(FamilyOnData family, BasisTraces traces, Statistic statistic, float[] space) {
    TolerantTrace trace = work.trace();
    String station = family.head().template().station();
    trace
        .load(traces.probe(), traces.probeNoise(), 1)
        .ifPresent(
            level -> {
              MasterSum.Term own = head.enter(family.head(), statistic, traces.noise(), level);
              MasterSum.@Nullable Term[] terms = new MasterSum.Term[family.members().size()];
              for (int m = 0; m < terms.length; m++) {
                MasterSum member = members.get(family.members().get(m).template().masterId());
                terms[m] =
                    member == null
                        ? null
                        : member.enter(
                            family.members().get(m),
                            statistic,
                            traces.noiseOf(m, family.shifts()[m]),
                            level);
              }
              legs.add(
                  new Leg(
                      family,
                      family.subspace().vectors().stream()
                          .map(
                              vector ->
                                  new DirectStatistic(
                                      vector, family.head().data().matched(), statistic))
                          .toList(),
                      statistic,
                      own,
                      traces.noise(),
                      IntStream.range(0, terms.length).mapToDouble(traces::spread).toArray(),
                      terms));
              double weight =
                  Arrays.stream(terms)
                      .filter(Objects::nonNull)
                      .mapToDouble(MasterSum.Term::weight)
                      .sum();
              traces.forSum(trace.takesEitherSign() ? 0 : 1, space);
              trace
                  .load(space, traces.noise(), 1)
                  .filter(usable -> weight > 0)
                  .ifPresent(
                      envelope -> {
                        real.add(trace, envelope, weight, own.offset(), 0);
                        slid.forEach(
                            (twin, sum) -> {
                              if (twin.sign() > 0 && twin.stations().contains(station)) {
                                sum.add(trace, envelope, weight, own.offset(), twin.slide(station));
                              }
                            });
                      });
              slid.forEach(
                  (twin, sum) -> {
                    if (weight > 0
                        && twin.stations().equals(List.of(station))
                        && !trace.takesEitherSign()) {
                      traces.forSum(-1, space);
                      trace
                          .load(space, traces.noise(), 1)
                          .ifPresent(mirrored -> sum.add(trace, mirrored, weight, own.offset(), 0));
                    }
                  });
            });
  }

  /** Takes the whole trace of a member's template that the head has nothing like. */
  void addOdd(TemplateOnData overlay, Statistic statistic, Trace trace, NoiseLevel noise) {
    work.trace()
        .load(trace.values(), noise, 1)
        .ifPresent(
            level ->
                Objects.requireNonNull(members.get(overlay.template().masterId()))
                    .enter(overlay, statistic, noise, level));
  }

  /**
   * As {@link MasterSum#peaks}, for each member that has any. A master is always tried on its own
   * event.
   */
  void peaks(
      boolean byChance,
      double leastSigmas,
      int separation,
      BiConsumer<MasterSum, List<NetworkSum.Detection>> sink) {
    int tolerance = work.tolerance().lags();
    Map<String, Integer> delays = delays();
    Map<String, List<NetworkSum.Detection>> found = new TreeMap<>();
    BiConsumer<MasterSum.@Nullable Twin, NetworkSum> search =
        (twin, sum) -> {
          for (NetworkSum.Detection rough :
              sum.peaks(SecondPass.gate(leastSigmas), tolerance + 1)) {
            int index = rough.index();
            Stream<String> own =
                delays.keySet().stream()
                    .filter(
                        id ->
                            !byChance
                                && Math.abs(
                                        index + delays.getOrDefault(id, 0) - member(id).ownIndex())
                                    <= 2 * tolerance + 2);
            Stream.concat(own, likeliest(index, twin, delays, GATE * leastSigmas))
                .distinct()
                .forEach(
                    id -> {
                      int middle = index + delays.getOrDefault(id, 0);
                      member(id)
                          .peakIn(
                              new Span(middle - tolerance - 2, middle + tolerance + 3),
                              byChance,
                              leastSigmas)
                          .ifPresent(
                              peak ->
                                  found.computeIfAbsent(id, unused -> new ArrayList<>()).add(peak));
                    });
          }
        };
    if (byChance) {
      slid.forEach(search);
    } else {
      search.accept(null, real);
    }
    found.forEach(
        (id, own) ->
            sink.accept(
                member(id),
                NetworkSum.separated(
                    own.stream()
                        .sorted(Comparator.comparingInt(NetworkSum.Detection::index))
                        .toList(),
                    separation)));
  }

  private MasterSum member(String id) {
    return Objects.requireNonNull(members.get(id));
  }

  /** By member, its index less the family's: the median over its paths. */
  private Map<String, Integer> delays() {
    Map<String, List<Integer>> all = new TreeMap<>();
    for (Leg leg : legs) {
      for (int m = 0; m < leg.terms.length; m++) {
        MasterSum.Term term = leg.terms[m];
        if (term != null) {
          all.computeIfAbsent(term.overlay().template().masterId(), id -> new ArrayList<>())
              .add(leg.family.shifts()[m] + term.offset() - leg.head.offset());
        }
      }
    }
    Map<String, Integer> delays = new LinkedHashMap<>();
    all.forEach(
        (id, own) ->
            delays.put(id, own.stream().sorted().skip(own.size() / 2).findFirst().orElseThrow()));
    return delays;
  }

  /**
   * The members whose sums are highest when made of the vectors, as far as they reach a height.
   * With a twin, of those that have it.
   */
  private Stream<String> likeliest(
      int index, MasterSum.@Nullable Twin twin, Map<String, Integer> delays, double leastSigmas) {
    int tolerance = work.tolerance().lags();
    int reach = tolerance + tolerance / 2 + 2;
    Map<String, double[]> scores = new HashMap<>();
    delays.keySet().stream()
        .filter(id -> twin == null || twin.equals(member(id).twin()))
        .forEach(id -> scores.put(id, new double[2]));
    for (Leg leg : legs) {
      String station = leg.family.head().template().station();
      if (twin != null && !twin.stations().contains(station)) {
        continue;
      }
      int lag = index - leg.head.offset() - (twin == null ? 0 : twin.slideAt(station, index));
      float[][] values =
          leg.vectors.stream()
              .map(vector -> vector.along(new Span(lag - reach, lag + reach + 1)))
              .toArray(float[][]::new);
      if (values[0][reach] == 0) {
        continue;
      }
      for (int k = 0; k < values.length; k++) {
        Simd.best()
            .scale(
                values[k],
                0,
                (float)
                    ((twin == null ? 1 : twin.sign())
                        * Subspace.scaleOf(leg.vectors.get(k).template(), leg.statistic)
                        / leg.noise.at(lag)),
                values[k],
                0,
                values[k].length);
      }
      for (int m = 0; m < leg.terms.length; m++) {
        MasterSum.Term term = leg.terms[m];
        double[] score = term == null ? null : scores.get(term.overlay().template().masterId());
        if (term != null && score != null) {
          String id = term.overlay().template().masterId();
          int middle =
              reach
                  + delays.getOrDefault(id, 0)
                  - leg.family.shifts()[m]
                  - term.offset()
                  + leg.head.offset();
          double highest =
              highest(
                  values,
                  leg.family.subspace().coordinates()[m],
                  new Span(middle - tolerance, middle + tolerance + 1));

          score[0] += term.weight() * term.level().standardised(highest / leg.spreads[m]);
          score[1] += term.weight() * term.weight();
        }
      }
    }
    List<Map.Entry<String, Double>> best =
        scores.entrySet().stream()
            .map(own -> Map.entry(own.getKey(), own.getValue()[0] / Math.sqrt(own.getValue()[1])))
            .filter(own -> own.getValue() >= leastSigmas)
            .sorted(
                Map.Entry.<String, Double>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .toList();
    return best.stream()
        .limit(
            !best.isEmpty() && best.get(0).getValue() >= CLEAR_SIGMAS ? TRIED_IF_CLEAR : MOST_TRIED)
        .map(Map.Entry::getKey);
  }

  private double highest(float[][] values, float[] coordinates, Span lags) {
    boolean either = work.trace().takesEitherSign();
    float highest = 0;
    for (int i = Math.max(0, lags.from()); i < Math.min(values[0].length, lags.to()); i++) {
      float value = 0;
      for (int k = 0; k < coordinates.length; k++) {
        value += coordinates[k] * values[k][i];
      }
      highest = value > highest ? value : either && -value > highest ? -value : highest;
    }
    return highest;
  }
}
