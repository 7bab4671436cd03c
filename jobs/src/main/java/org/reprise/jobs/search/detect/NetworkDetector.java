package org.reprise.jobs.search.detect;

import com.esotericsoftware.kryo.io.Output;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.dsp.network.Tolerance;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.Crest;
import org.reprise.dsp.trigger.Peak;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.prepare.Calibrations;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.template.Template;

/**
 * Triggers on the sum of all stations' correlation traces, and then gives each station that
 * contributes an arrival of its own.
 */
public final class NetworkDetector implements Detector {
  /**
   * Bounds the sums in memory; twice as many fit in cells. Each batch transforms the data anew,
   * which costs as much as some twenty masters.
   */
  private static final int MASTERS_PER_BATCH = 128;

  /** The background is kept from this height on at least, so that a quiet day has enough of it. */
  private static final double BACKGROUND_SIGMAS = 4.5;

  private record Contribution(Arrival arrival, int slide, double share, double chance) {}

  private record Summed(MasterSum master, MasterSum.Sums values) {}

  private final Settings settings;
  private final Inventory inventory;
  private final StageClock clock;
  private final SampleGrid grid;
  private final int tolerance;
  private final int separation;
  private final boolean eitherSign;
  private final NetworkFamilies kin;
  private final List<MasterSum.Sums> spare = new ArrayList<>();
  private final Map<String, Measurer> measurers = new HashMap<>();
  private final Map<String, PeakPicker> pickers = new HashMap<>();

  public NetworkDetector(Settings settings, Inventory inventory, StageClock clock) {
    this.settings = settings;
    this.inventory = inventory;
    this.clock = clock;
    this.grid = settings.processing(settings.bands().get(0)).grid();
    this.tolerance = grid.samples(settings.network().toleranceS());
    // Two peaks must not share a station's.
    this.separation = Math.max(2 * tolerance + 1, grid.samples(settings.detect().minSeparationS()));
    this.eitherSign = settings.detect().polarity().equals("either");
    this.kin =
        new NetworkFamilies(
            settings, new MasterSum.Work(Tolerance.exact(tolerance), eitherSign), clock);
  }

  /** The span is one of first arrivals. */
  @Override
  public long scan(
      List<Template> templates,
      Families families,
      Map<String, StationData> data,
      TimeSpan span,
      Output out) {
    TimeSpan recorded =
        data.values().stream()
            .flatMap(station -> station.usable().stream())
            .reduce(TimeSpan::union)
            .orElse(new TimeSpan(0, 0));
    if (recorded.isEmpty()) {
      return 0;
    }
    long first = grid.ceiling(recorded.fromNanos());
    int length = (int) Math.max(1, grid.ceiling(recorded.toNanos()) - first);
    Map<String, Calibrations> calibrations = new HashMap<>();
    data.forEach(
        (station, own) ->
            calibrations.put(
                station, new Calibrations(inventory, new StationMap(settings), own, recorded)));
    MasterSum.Frame frame = new MasterSum.Frame(first, length);
    List<List<Template>> alone =
        kin.scan(
            templates.stream()
                .collect(
                    Collectors.groupingBy(Template::masterId, TreeMap::new, Collectors.toList()))
                .values(),
            families,
            data,
            frame,
            family -> {
              for (boolean byChance : new boolean[] {false, true}) {
                family.peaks(
                    byChance,
                    leastSigmas(byChance),
                    separation,
                    (member, peaks) -> report(member, peaks, byChance, span, calibrations, out));
              }
            });
    alone.stream()
        .collect(Collectors.groupingBy(this::toleranceOf, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (own, all) -> {
              MasterSum.Work work = new MasterSum.Work(own, eitherSign);
              int batch = Math.min(all.size(), (own.isRough() ? 2 : 1) * MASTERS_PER_BATCH);
              List<MasterSum.Sums> buffers = buffers(batch, Math.max(1, own.inCells(length)));
              for (int from = 0; from < all.size(); from += batch) {
                List<List<Template>> some = all.subList(from, Math.min(all.size(), from + batch));
                Map<String, Summed> sums = new TreeMap<>();
                for (List<Template> master : some) {
                  sums.put(
                      master.get(0).masterId(),
                      new Summed(
                          new MasterSum(master, work, frame), buffers.get(sums.size()).cleared()));
                }
                correlate(some, data, work, sums);
                for (Summed sum : sums.values()) {
                  for (boolean byChance : new boolean[] {false, true}) {
                    report(
                        sum.master,
                        sum.master.peaks(sum.values, byChance, leastSigmas(byChance), separation),
                        byChance,
                        span,
                        calibrations,
                        out);
                  }
                }
              }
            });
    return kin.spared();
  }

  private double leastSigmas(boolean byChance) {
    return byChance
        ? Math.min(BACKGROUND_SIGMAS, settings.network().minSnr())
        : settings.network().minSnr();
  }

  private List<MasterSum.Sums> buffers(int count, int length) {
    spare.removeIf(sums -> sums.real().length() != length);
    while (spare.size() < count) {
      spare.add(new MasterSum.Sums(length));
    }
    return spare;
  }

  /** Cells keep no lowest values, of which a lone station's twin is made. */
  private Tolerance toleranceOf(List<Template> master) {
    List<Detect> stations =
        master.stream().map(Template::station).distinct().map(settings::detectFor).toList();
    return stations.size() > 1
            && stations.stream()
                .allMatch(own -> own.passes() == 2 && Methods.statistic(own).isLinear())
        ? Tolerance.rough(tolerance)
        : Tolerance.exact(tolerance);
  }

  private void correlate(
      List<List<Template>> masters,
      Map<String, StationData> data,
      MasterSum.Work work,
      Map<String, Summed> sums) {
    Map<String, List<Template>> byStation =
        masters.stream().flatMap(List::stream).collect(Collectors.groupingBy(Template::station));
    data.forEach(
        (station, own) -> {
          Detect detect = settings.detectFor(station);
          Statistic statistic = Methods.statistic(detect);
          List<TemplateOnData> overlays =
              Correlation.lay(detect, byStation.getOrDefault(station, List.of()), own);
          Correlation.Sink<float[]> sink =
              (overlay, highest, noise) -> {
                Summed sum = Objects.requireNonNull(sums.get(overlay.template().masterId()));
                sum.master.add(overlay, statistic, highest, noise, sum.values);
              };
          if (work.tolerance().isRough()) {
            Correlation.cells(
                detect,
                overlays,
                work.cells(),
                clock,
                (overlay, cells, noise) -> sink.accept(overlay, cells.highest(), noise));
          } else {
            Correlation.traces(
                detect,
                overlays,
                clock,
                (overlay, trace, noise) -> sink.accept(overlay, trace.values(), noise));
          }
        });
  }

  private void report(
      MasterSum sum,
      List<NetworkSum.Detection> peaks,
      boolean byChance,
      TimeSpan span,
      Map<String, Calibrations> calibrations,
      Output output) {
    Consumer<Arrival> out = byChance ? output.background() : output.arrivals();
    Instant day = Times.ofNanos(span.fromNanos()).truncatedTo(ChronoUnit.DAYS);
    clock.charge(StageClock.Stage.TRIGGER);
    for (NetworkSum.Detection peak : peaks) {
      if (span.contains(sum.firstArrivalNanos(peak))) {
        // Bands of one phase give one arrival, which stands for them all.
        Collection<Contribution> parts =
            sum.terms().stream()
                .flatMap(
                    term ->
                        contribution(
                            term,
                            peak,
                            byChance ? sum.slideAt(term, peak.index()) : 0,
                            byChance ? sum.twin().sign() : 1,
                            calibrations)
                            .stream())
                .collect(
                    Collectors.toMap(
                        part -> List.of(part.arrival.station(), part.arrival.phase()),
                        part -> part,
                        NetworkDetector::merged,
                        LinkedHashMap::new))
                .values();
        double rest = peak.sigmas() - parts.stream().mapToDouble(Contribution::share).sum();
        double chance = parts.stream().mapToDouble(Contribution::chance).sum();
        clock.charge(StageClock.Stage.MEASURE);
        parts.forEach(
            part ->
                out.accept(
                    part.arrival.inNetwork(
                        Duration.ofNanos(grid.nanosAt(part.slide)),
                        day,
                        sum.originTime(peak),
                        part.share,
                        rest,
                        chance)));
        clock.charge(StageClock.Stage.WRITE);
      }
    }
  }

  private static Contribution merged(Contribution a, Contribution b) {
    return new Contribution(
        (a.arrival.snrCc() >= b.arrival.snrCc() ? a : b).arrival,
        a.slide,
        a.share + b.share,
        a.chance + b.chance);
  }

  private Optional<Contribution> contribution(
      MasterSum.Term term,
      NetworkSum.Detection detection,
      int slide,
      int sign,
      Map<String, Calibrations> calibrations) {
    String station = term.overlay().template().station();
    Detect detect = settings.detectFor(station);
    return highest(term, detection.index() - slide - term.offset(), sign)
        .filter(peak -> peak.snr() > detect.minSnr() && Math.abs(peak.cc()) > detect.minCc())
        .map(
            peak -> {
              Arrival arrival =
                  measurers
                      .computeIfAbsent(
                          station, name -> new Measurer(detect, settings.screenFor(name)))
                      .measure(
                          Hit.of(term.overlay(), peak),
                          Objects.requireNonNull(calibrations.get(station))::at);
              DoubleUnaryOperator share =
                  sigmas -> detection.perTerm() * term.weight() * term.level().standardised(sigmas);
              double sigmas = Math.abs(peak.ccAtLag()) / peak.noiseSigma();
              double againstSignals =
                  Math.min(sigmas, Objects.requireNonNull(arrival.shapeSignificance()));
              return new Contribution(
                  arrival,
                  slide,
                  share.applyAsDouble(sigmas),
                  share.applyAsDouble(sigmas) - share.applyAsDouble(againstSignals));
            });
  }

  /**
   * A trace's highest value within the tolerance of a lag; empty if no channel works all through.
   */
  private Optional<Peak> highest(MasterSum.Term term, int lag, int sign) {
    TemplateOnData overlay = term.overlay();
    List<Series> data = overlay.data().matched();
    Span lags = new Span(lag - tolerance - 1, lag + tolerance + 2);
    int[] working =
        Arrays.stream(ChannelTraces.working(overlay.wavefield(), data, lag))
            .filter(
                w ->
                    data.get(overlay.wavefield().channels()[w])
                        .stretchAround(
                            overlay.start(w, lags.from()),
                            lags.length() + overlay.template().length() - 1)
                        .isPresent())
            .toArray();
    if (working.length == 0) {
      return Optional.empty();
    }
    float[] values = term.direct().at(working, lags);
    IntToDoubleFunction height = i -> eitherSign ? Math.abs(values[i]) : sign * values[i];
    int best = 1;
    for (int i = 2; i < values.length - 1; i++) {
      best = height.applyAsDouble(i) > height.applyAsDouble(best) ? i : best;
    }
    if (height.applyAsDouble(best) <= 0) {
      return Optional.empty();
    }
    Crest crest =
        pickers
            .computeIfAbsent(
                overlay.template().band(),
                band -> Methods.picker(settings.detect(), overlay.template().processing().filter()))
            .crest(values, best);
    double sigma = term.noise().at(lags.from() + best);
    return Optional.of(
        new Peak(
            lags.from() + best,
            crest.position(),
            Math.copySign(crest.height(), values[best]),
            values[best],
            crest.height() / sigma,
            sigma,
            working.length));
  }
}
