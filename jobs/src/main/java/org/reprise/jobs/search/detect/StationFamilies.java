package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.subspace.MemberPeaks;
import org.reprise.dsp.trigger.Peaks;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.run.Arrival;

/**
 * The families of a station that triggers alone, in one slab. Every member that passes gets its
 * arrival, since other stations may favour another.
 */
final class StationFamilies {
  /** A match with this much against unrelated signals may be a repeat. */
  private static final double CREDIBLE_SIGMAS = 4;

  /** What a vector's whole trace costs, in templates of a first pass. */
  private static final int ROUGH_TEMPLATES_PER_VECTOR = 2;

  private record Seat(FamilyOnData family, int member) {}

  private final Detect detect;
  private final List<TemplateOnData> overlays;
  private final List<FamilyOnData> families = new ArrayList<>();
  private final IdentityHashMap<TemplateOnData, Seat> seats = new IdentityHashMap<>();

  StationFamilies(Families all, List<TemplateOnData> overlays, Detect detect) {
    this.detect = detect;
    this.overlays = overlays;
    for (FamilyOnData family : FamilyOnData.of(all, overlays, station -> detect)) {
      int[] members = kept(family);
      if (members.length
          > family.size() * (Methods.hasFirstPass(detect) ? ROUGH_TEMPLATES_PER_VECTOR : 1)) {
        families.add(family);
        Arrays.stream(members)
            .forEach(m -> seats.put(family.members().get(m), new Seat(family, m)));
      }
    }
  }

  private static int[] kept(FamilyOnData family) {
    return IntStream.range(0, family.members().size())
        .filter(m -> family.kept(m) >= FamilyOnData.LEAST_KEPT)
        .toArray();
  }

  /** Those to be scanned by themselves. */
  List<TemplateOnData> others() {
    return overlays.stream().filter(overlay -> !seats.containsKey(overlay)).toList();
  }

  long spared() {
    return seats.size() - families.stream().mapToLong(FamilyOnData::size).sum();
  }

  /** As {@link Correlation#peaks}. */
  void peaks(
      BasisCorrelation correlation, StageClock clock, BiConsumer<TemplateOnData, Peaks> sink) {
    Map<Integer, float[]> work = new HashMap<>();
    correlation.run(
        families,
        station -> detect,
        clock,
        (family, traces) -> {
          List<Series> data = family.head().data().matched();
          int[] members = kept(family);
          MemberPeaks peaks =
              new MemberPeaks(
                  traces,
                  members,
                  work.computeIfAbsent(data.get(0).samples().length, float[]::new));
          for (int m : members) {
            TemplateOnData overlay = family.members().get(m);
            sink.accept(
                overlay,
                peaks.of(
                    m,
                    family.shifts()[m],
                    new DirectStatistic(overlay.wavefield(), data, Methods.statistic(detect))));
          }
        });
  }

  /**
   * A family's hits at one lag of its frame go together, the best first. Any other hit is alone.
   */
  List<List<Hit>> bySignal(List<Hit> hits) {
    List<List<Hit>> signals = new ArrayList<>();
    IdentityHashMap<FamilyOnData, NavigableMap<Integer, List<Hit>>> open = new IdentityHashMap<>();
    for (Hit hit : hits) {
      Seat seat = seats.get(hit.overlay());
      List<Hit> signal = new ArrayList<>();
      if (seat != null) {
        int lag = hit.peak().lag() - seat.family.shifts()[seat.member];
        Processing band = hit.overlay().template().processing();
        int reach = Math.max(1, band.grid().samples(0.5 / band.filter().highHz()));
        NavigableMap<Integer, List<Hit>> own =
            open.computeIfAbsent(seat.family, family -> new TreeMap<>());
        signal =
            own.computeIfAbsent(
                own.subMap(lag - reach, lag + reach + 1).keySet().stream().findFirst().orElse(lag),
                at -> new ArrayList<>());
      }
      if (signal.isEmpty()) {
        signals.add(signal);
      }
      signal.add(hit);
    }
    signals.forEach(
        signal -> signal.sort(Comparator.comparingDouble(hit -> -Math.abs(hit.peak().cc()))));
    return signals;
  }

  /**
   * Whether the other members are worth measuring too: not where the best fits only as any template
   * would, or is rejected.
   */
  static boolean isWorthAll(Arrival best) {
    return best.rejectedBy() == null
        && Objects.requireNonNull(best.shapeSignificance())
            >= Math.min(CREDIBLE_SIGMAS, Objects.requireNonNull(best.significance()));
  }
}
