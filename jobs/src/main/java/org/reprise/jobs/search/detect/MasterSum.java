package org.reprise.jobs.search.detect;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.reprise.catalog.relocate.Robust;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.dsp.network.SecondPass;
import org.reprise.dsp.network.Tolerance;
import org.reprise.dsp.network.TolerantTrace;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.jobs.search.template.Template;

/**
 * One master's network sum over a stretch of the grid, and its twin in which only chance can line
 * up the stations.
 *
 * <p>Both run over the time of the master's first arrival at any station, which lies within the
 * data even where the origin time does not.
 */
final class MasterSum {
  /**
   * A weak repeat shows where its master is clear, so a template counts by its signal-to-noise
   * ratio over the master's median. Beyond this, one station would be all that counts.
   */
  private static final double MOST_WEIGHT = 3;

  /** Stations are slid apart by multiples of this many template lengths. */
  private static final int SLIDE_LENGTHS = 3;

  /** A trace in the sum. Its lag 0 lies at {@code offset}. */
  record Term(
      TemplateOnData overlay,
      DirectStatistic direct,
      NoiseLevel noise,
      TolerantTrace.Level level,
      double weight,
      int offset) {}

  /** What the sums of one tolerance share. They run on its cells. */
  record Work(Tolerance tolerance, TolerantTrace trace, SecondPass secondPass) {
    Work(Tolerance tolerance, boolean eitherSign) {
      this(
          tolerance,
          TolerantTrace.of(tolerance, eitherSign),
          new SecondPass(tolerance, eitherSign));
    }

    Cells.Form cells() {
      return new Cells.Form(tolerance.cell(), trace.takesEitherSign(), false);
    }
  }

  private final Work work;
  private final NetworkSum sum;
  private final NetworkSum slid;
  private final long first;
  private final int length;
  private final List<Term> terms = new ArrayList<>();
  private final List<String> stations;
  private final Template earliest;
  private final int longest;
  private final double usualSnr;

  /** Uses two sums over {@code length} samples, from the grid index {@code first} on. */
  MasterSum(
      List<Template> templates,
      Work work,
      NetworkSum sum,
      NetworkSum slid,
      long first,
      int length) {
    this.work = work;
    this.sum = sum;
    this.slid = slid;
    this.first = first;
    this.length = length;
    this.stations = templates.stream().map(Template::station).distinct().sorted().toList();
    this.earliest = Collections.min(templates, Comparator.comparing(Template::phaseTime));
    this.longest = templates.stream().mapToInt(Template::length).max().orElseThrow();
    this.usualSnr =
        Robust.median(
            templates.stream()
                .map(Template::snr)
                .filter(Objects::nonNull)
                .mapToDouble(snr -> snr)
                .toArray());
    sum.clear();
    slid.clear();
  }

  /** Takes a trace's highest value in each cell. */
  void add(TemplateOnData overlay, Statistic statistic, float[] highest, NoiseLevel noise) {
    Template template = overlay.template();
    int station = stations.indexOf(template.station());
    int offset =
        (int)
            (overlay.data().first()
                - template.first()
                + earliest.first()
                + earliest.phaseOffset()
                - first);
    double weight =
        Math.sqrt(Arrays.stream(overlay.wavefield().weights()).map(w -> w * w).sum())
            * Math.min(MOST_WEIGHT, template.snr() == null ? 1 : template.snr() / usualSnr);
    Tolerance tolerance = work.tolerance;
    TolerantTrace trace = work.trace;
    int cell = tolerance.inCells(offset);
    trace
        .load(highest, tolerance.isRough() ? noise.in(work.cells()) : noise, 1)
        .ifPresent(
            level -> {
              DirectStatistic direct =
                  new DirectStatistic(overlay.wavefield(), overlay.data().matched(), statistic);
              terms.add(new Term(overlay, direct, noise, tolerance.exact(level), weight, offset));
              if (tolerance.isRough()) {
                trace.spreadLoud();
              }
              sum.add(trace, level, weight, cell, 0);
              if (stations.size() > 1) {
                slid.add(
                    trace,
                    level,
                    weight,
                    cell,
                    Math.max(0, tolerance.inCells(offset + slide(station)) - cell));
              }
            });
    // A lone station has no other to be slid against, and is turned upside down instead.
    if (stations.size() == 1 && !trace.takesEitherSign()) {
      trace.load(highest, noise, -1).ifPresent(level -> slid.add(trace, level, weight, offset, 0));
    }
  }

  private int slide(int station) {
    return station * Math.min(SLIDE_LENGTHS * longest, length / stations.size());
  }

  List<Term> terms() {
    return terms;
  }

  /** Those of the sum, or with {@code byChance} of its twin. */
  List<NetworkSum.Detection> peaks(boolean byChance, double leastSigmas, int separation) {
    NetworkSum own = byChance ? slid : sum;
    if (!work.tolerance.isRough()) {
      return own.peaks(leastSigmas, separation);
    }
    return work.secondPass.peaks(
        own,
        leastSigmas,
        separation,
        excerpt ->
            terms.forEach(
                term ->
                    excerpt.add(
                        term.direct,
                        term.noise,
                        term.level,
                        term.weight,
                        term.offset + (byChance ? slideAt(term, excerpt.first()) : 0))));
  }

  /** How many samples later than in its own trace a term lies at an index of the twin. */
  int slideAt(Term term, int index) {
    return index
        - Math.floorMod(index - slide(stations.indexOf(term.overlay.template().station())), length);
  }

  /** The sign of the traces in the twin. */
  int chanceSign() {
    return stations.size() > 1 ? 1 : -1;
  }

  /** When the first arrival of a peak is due. */
  long firstArrivalNanos(NetworkSum.Detection peak) {
    return earliest.processing().grid().nanosAt(first + peak.index());
  }

  Instant originTime(NetworkSum.Detection peak) {
    return earliest
        .originTime()
        .plusNanos(
            earliest
                .processing()
                .grid()
                .nanosAt(first + peak.index() - earliest.first() - earliest.phaseOffset()));
  }
}
