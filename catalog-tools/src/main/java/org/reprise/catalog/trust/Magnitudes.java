package org.reprise.catalog.trust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.reprise.catalog.associate.Candidate;
import org.reprise.catalog.associate.Fit;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.relocate.Robust;

/**
 * Events' sizes against their masters', free of noise.
 *
 * <p>A clear arrival has its size from its energy above the noise. A weak one has it from its
 * least-squares factor, which noise leaves alone but a differing waveform lowers. How much lower,
 * the clear arrivals of the same master show.
 */
public final class Magnitudes {
  /** How far stations disagree on the size of a clear event. */
  private static final double STATION_SCATTER = 0.1;

  /** For a day without any clear repeat: waveforms that correlate at 0.8, give or take. */
  private static final Unlikeness USUAL = new Unlikeness(0.1, 0.12);

  /** Energy that fits this much worse than the template, at only some stations, may be anything. */
  private static final double MOST_GAP = 0.3;

  /** A peak is the highest of several tries, which adds about this to its squared significance. */
  private static final double LUCK = 4;

  /**
   * In units of magnitude, with the standard error. The error of the master's own magnitude is not
   * in it.
   */
  public record Size(double relative, double error) implements Serializable {}

  private record Unlikeness(double value, double error) {}

  private final Map<String, Unlikeness> byMaster = new HashMap<>();
  private final Unlikeness ofAll;
  private final Map<String, NavigableSet<Long>> onsets = new HashMap<>();
  private final long templateMicros;

  /** Learns from some events, such as those of a day. */
  public Magnitudes(List<Candidate> events, double templateSeconds) {
    this.templateMicros = Math.round(1e6 * templateSeconds);
    events.forEach(
        event ->
            event
                .matches()
                .forEach(
                    match ->
                        onsets
                            .computeIfAbsent(match.station(), station -> new TreeSet<>())
                            .add(match.arrivalMicros())));
    Map<String, List<Double>> gaps = new HashMap<>();
    for (Candidate event : events) {
      double gap =
          Robust.median(
              event.matches().stream()
                  .filter(match -> isClear(match, event))
                  .mapToDouble(match -> match.fit().rmSignal() - match.fit().rmFit())
                  .toArray());
      if (!event.isSelfMatch() && Double.isFinite(gap)) {
        gaps.computeIfAbsent(event.masterId(), id -> new ArrayList<>()).add(gap);
      }
    }
    gaps.forEach((masterId, own) -> byMaster.put(masterId, unlikeness(own)));
    this.ofAll =
        gaps.isEmpty()
            ? USUAL
            : new Unlikeness(
                unlikeness(gaps.values().stream().flatMap(List::stream).toList()).value,
                USUAL.error);
  }

  private static Unlikeness unlikeness(List<Double> gaps) {
    double median = Robust.median(gaps.stream().mapToDouble(gap -> gap).toArray());
    double squares = gaps.stream().mapToDouble(gap -> (gap - median) * (gap - median)).sum();
    return new Unlikeness(
        Math.max(0, median), Math.sqrt((squares + USUAL.error * USUAL.error) / gaps.size()));
  }

  /** Another event in the window would add its energy, and so would a burst of noise. */
  private boolean isClear(Match match, Candidate event) {
    boolean loudEverywhere =
        3 * event.matches().stream().filter(own -> Double.isFinite(own.fit().rmSignal())).count()
            > 2L * event.matches().size();
    return Double.isFinite(match.fit().rmSignal())
        && (loudEverywhere || match.fit().rmSignal() - match.fit().rmFit() < MOST_GAP)
        && onsets
            .getOrDefault(match.station(), Collections.emptyNavigableSet())
            .subSet(match.arrivalMicros() - templateMicros, match.arrivalMicros() + templateMicros)
            .stream()
            .allMatch(
                micros -> event.matches().stream().anyMatch(own -> own.arrivalMicros() == micros));
  }

  /** Empty if no arrival's gain can be trusted. */
  public Optional<Size> of(Candidate event) {
    Unlikeness unlikeness = byMaster.getOrDefault(event.masterId(), ofAll);
    List<Match> sized =
        event.matches().stream().filter(match -> Double.isFinite(match.fit().rmFit())).toList();
    if (sized.isEmpty() || event.isSelfMatch()) {
      return sized.isEmpty() ? Optional.empty() : Optional.of(new Size(0, 0));
    }
    // A station whose noise hides the event has a peak as high as that noise. So each counts by the
    // significance that it should have at the event's size, not by its own.
    double rough =
        new Mean()
            .evaluate(
                sized.stream().mapToDouble(match -> factor(match.fit())).toArray(),
                sized.stream().mapToDouble(match -> Math.pow(noise(match.fit()), -2)).toArray());
    double[] sizes = new double[sized.size()];
    double[] weights = new double[sizes.length];
    double fitted = 0;
    for (int i = 0; i < sizes.length; i++) {
      Fit fit = sized.get(i).fit();
      boolean clear = isClear(sized.get(i), event);
      sizes[i] = clear ? fit.rmSignal() : Math.log10(factor(fit)) + unlikeness.value;
      weights[i] =
          1
              / (STATION_SCATTER * STATION_SCATTER
                  + (clear ? 0 : Math.pow(noise(fit) / rough / Math.log(10), 2)));
      fitted += clear ? 0 : weights[i];
    }
    double weight = Arrays.stream(weights).sum();
    double mean = new Mean().evaluate(sizes, weights);
    double scatter =
        IntStream.range(0, sizes.length)
                .mapToDouble(i -> weights[i] * Math.pow(sizes[i] - mean, 2))
                .sum()
            / Math.max(1, sizes.length - 1);
    return Optional.of(
        new Size(
            mean,
            Math.hypot(
                Math.sqrt(Math.max(1, scatter) / weight), unlikeness.error * fitted / weight)));
  }

  /** The least-squares factor from master to event, less its luck. */
  private static double factor(Fit fit) {
    return Math.pow(10, fit.rmFit())
        * Math.sqrt(Math.max(0.1, 1 - LUCK / (fit.sigmas() * fit.sigmas())));
  }

  /** Its standard error. */
  private static double noise(Fit fit) {
    return Math.pow(10, fit.rmFit()) / fit.sigmas();
  }
}
