package org.reprise.jobs.search.detect;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.reprise.catalog.relocate.Robust;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.network.NetworkSum;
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
      NoiseLevel noise,
      TolerantTrace.Level level,
      double weight,
      int offset) {}

  private final NetworkSum sum;
  private final NetworkSum slid;
  private final long first;
  private final int length;
  private final List<Term> terms = new ArrayList<>();
  private final List<String> stations;
  private final Template earliest;
  private final int longest;
  private final double usualSnr;

  /** Uses two sums of {@code length} samples, from the grid index {@code first} on. */
  MasterSum(List<Template> templates, NetworkSum sum, NetworkSum slid, long first, int length) {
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

  void add(TemplateOnData overlay, Trace trace, NoiseLevel noise, TolerantTrace work) {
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
    work.load(trace, noise, 1)
        .ifPresent(
            level -> {
              terms.add(new Term(overlay, noise, level, weight, offset));
              sum.add(work, level, weight, offset, 0);
              if (stations.size() > 1) {
                slid.add(work, level, weight, offset, slide(station));
              }
            });
    // A lone station has no other to be slid against, and is turned upside down instead.
    if (stations.size() == 1 && !work.takesEitherSign()) {
      work.load(trace, noise, -1).ifPresent(level -> slid.add(work, level, weight, offset, 0));
    }
  }

  private int slide(int station) {
    return station * Math.min(SLIDE_LENGTHS * longest, length / stations.size());
  }

  List<Term> terms() {
    return terms;
  }

  List<NetworkSum.Detection> peaks(double leastSigmas, int separation) {
    return sum.peaks(leastSigmas, separation);
  }

  List<NetworkSum.Detection> chancePeaks(double leastSigmas, int separation) {
    return slid.peaks(leastSigmas, separation);
  }

  /** How many samples later than in its own trace a term lies at a peak of the twin. */
  int slideAt(Term term, NetworkSum.Detection peak) {
    return peak.index()
        - Math.floorMod(
            peak.index() - slide(stations.indexOf(term.overlay.template().station())), length);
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
