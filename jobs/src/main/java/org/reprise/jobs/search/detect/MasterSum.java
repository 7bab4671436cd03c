package org.reprise.jobs.search.detect;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.reprise.catalog.relocate.Robust;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.dsp.network.SecondPass;
import org.reprise.dsp.network.Tolerance;
import org.reprise.dsp.network.TolerantTrace;
import org.reprise.dsp.series.Span;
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

  /** The values of a sum and of its twin. */
  record Sums(NetworkSum real, NetworkSum slid) {
    Sums(int length) {
      this(new NetworkSum(length), new NetworkSum(length));
    }

    Sums cleared() {
      real.clear();
      slid.clear();
      return this;
    }

    NetworkSum of(boolean byChance) {
      return byChance ? slid : real;
    }
  }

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

  /** How stations are slid apart: each by a multiple of a step. */
  record Twin(List<String> stations, int step, int length) {
    static Twin of(List<Template> templates, int length) {
      List<String> stations =
          templates.stream().map(Template::station).distinct().sorted().toList();
      return new Twin(
          stations,
          Math.min(
              SLIDE_LENGTHS * templates.stream().mapToInt(Template::length).max().orElseThrow(),
              length / stations.size()),
          length);
    }

    int slide(String station) {
      return stations.indexOf(station) * step;
    }

    int slideAt(String station, int index) {
      return index - Math.floorMod(index - slide(station), length);
    }

    /**
     * That of the traces. A lone station has no other to be slid against, and is turned upside down
     * instead.
     */
    int sign() {
      return stations.size() > 1 ? 1 : -1;
    }
  }

  /** The stretch of the grid that sums run over. */
  record Frame(long first, int length) {}

  private final Work work;
  private final Twin twin;
  private final long first;

  private final List<Term> terms = new ArrayList<>();
  private final Template earliest;
  private final double usualSnr;

  MasterSum(List<Template> templates, Work work, Frame frame) {
    this.work = work;
    this.twin = Twin.of(templates, frame.length);
    this.first = frame.first;
    this.earliest = Collections.min(templates, Comparator.comparing(Template::phaseTime));
    this.usualSnr =
        Robust.median(
            templates.stream()
                .map(Template::snr)
                .filter(Objects::nonNull)
                .mapToDouble(snr -> snr)
                .toArray());
  }

  /** Makes a template a term. */
  Term enter(
      TemplateOnData overlay, Statistic statistic, NoiseLevel noise, TolerantTrace.Level level) {
    Template template = overlay.template();
    double weight =
        Math.sqrt(Arrays.stream(overlay.wavefield().weights()).map(w -> w * w).sum())
            * Math.min(MOST_WEIGHT, template.snr() == null ? 1 : template.snr() / usualSnr);
    terms.add(
        new Term(
            overlay,
            new DirectStatistic(overlay.wavefield(), overlay.data().matched(), statistic),
            noise,
            level,
            weight,
            (int) (overlay.data().first() - template.first() + ownIndex())));
    return terms.get(terms.size() - 1);
  }

  /** Where the master finds itself. */
  long ownIndex() {
    return earliest.first() + earliest.phaseOffset() - first;
  }

  /** Takes a trace's highest value in each cell, and adds it to the sum and to its twin. */
  void add(
      TemplateOnData overlay, Statistic statistic, float[] highest, NoiseLevel noise, Sums sums) {
    Tolerance tolerance = work.tolerance;
    TolerantTrace trace = work.trace;
    trace
        .load(highest, tolerance.isRough() ? noise.in(work.cells()) : noise, 1)
        .ifPresent(
            level -> {
              Term term = enter(overlay, statistic, noise, tolerance.exact(level));
              int cell = tolerance.inCells(term.offset);
              if (tolerance.isRough()) {
                trace.spreadLoud();
              }
              sums.real.add(trace, level, term.weight, cell, 0);
              if (twin.sign() > 0) {
                sums.slid.add(
                    trace,
                    level,
                    term.weight,
                    cell,
                    Math.max(
                        0,
                        tolerance.inCells(term.offset + twin.slide(overlay.template().station()))
                            - cell));
              } else if (!trace.takesEitherSign()) {
                trace
                    .load(highest, noise, -1)
                    .ifPresent(
                        mirrored -> sums.slid.add(trace, mirrored, term.weight, term.offset, 0));
              }
            });
  }

  List<Term> terms() {
    return terms;
  }

  /** Those of the sum, or with {@code byChance} of its twin. */
  List<NetworkSum.Detection> peaks(
      Sums sums, boolean byChance, double leastSigmas, int separation) {
    return work.tolerance.isRough()
        ? work.secondPass.peaks(
            sums.of(byChance), leastSigmas, separation, excerpt -> fill(excerpt, byChance))
        : sums.of(byChance).peaks(leastSigmas, separation);
  }

  /** The highest of those within some indices, by direct sums alone. */
  Optional<NetworkSum.Detection> peakIn(Span indices, boolean byChance, double leastSigmas) {
    return work
        .secondPass
        .peaks(List.of(indices), leastSigmas, indices.length(), excerpt -> fill(excerpt, byChance))
        .stream()
        .findFirst();
  }

  private void fill(SecondPass.Excerpt excerpt, boolean byChance) {
    terms.forEach(
        term ->
            excerpt.add(
                term.direct,
                term.noise,
                term.level,
                term.weight,
                term.offset + (byChance ? slideAt(term, excerpt.first()) : 0),
                byChance ? twin.sign() : 1));
  }

  /** How many samples later than in its own trace a term lies at an index of the twin. */
  int slideAt(Term term, int index) {
    return twin.slideAt(term.overlay.template().station(), index);
  }

  Twin twin() {
    return twin;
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
