package org.reprise.jobs.search.detect;

import com.esotericsoftware.kryo.io.Output;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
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
import java.util.stream.Stream;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.network.NetworkSum;
import org.reprise.dsp.network.TolerantTrace;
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
   * Bounds the sums in memory. Each batch transforms the data anew, which costs as much as some
   * twenty masters.
   */
  private static final int MASTERS_PER_BATCH = 128;

  /** The background is kept from this height on at least, so that a quiet day has enough of it. */
  private static final double BACKGROUND_SIGMAS = 4.5;

  private record Contribution(Arrival arrival, int slide, double share, double chance) {}

  private final Settings settings;
  private final Inventory inventory;
  private final StageClock clock;
  private final SampleGrid grid;
  private final int tolerance;
  private final int separation;
  private final TolerantTrace work;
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
    this.work = new TolerantTrace(tolerance, settings.detect().polarity().equals("either"));
  }

  /** The span is one of first arrivals. */
  @Override
  public void scan(
      List<Template> templates, Map<String, StationData> data, TimeSpan span, Output out) {
    TimeSpan recorded =
        data.values().stream()
            .flatMap(station -> station.usable().stream())
            .reduce(TimeSpan::union)
            .orElse(new TimeSpan(0, 0));
    if (recorded.isEmpty()) {
      return;
    }
    long first = grid.ceiling(recorded.fromNanos());
    int length = (int) Math.max(1, grid.ceiling(recorded.toNanos()) - first);
    List<List<Template>> masters =
        List.copyOf(
            templates.stream()
                .collect(
                    Collectors.groupingBy(Template::masterId, TreeMap::new, Collectors.toList()))
                .values());
    List<NetworkSum> buffers =
        Stream.generate(() -> new NetworkSum(length))
            .limit(2L * Math.min(MASTERS_PER_BATCH, masters.size()))
            .toList();
    Map<String, Calibrations> calibrations = new HashMap<>();
    data.forEach(
        (station, own) ->
            calibrations.put(
                station, new Calibrations(inventory, new StationMap(settings), own, recorded)));
    for (int from = 0; from < masters.size(); from += MASTERS_PER_BATCH) {
      List<List<Template>> batch =
          masters.subList(from, Math.min(masters.size(), from + MASTERS_PER_BATCH));
      Map<String, MasterSum> sums = new TreeMap<>();
      for (List<Template> own : batch) {
        sums.put(
            own.get(0).masterId(),
            new MasterSum(
                own,
                buffers.get(2 * sums.size()),
                buffers.get(2 * sums.size() + 1),
                first,
                length));
      }
      Map<String, List<Template>> byStation =
          batch.stream().flatMap(List::stream).collect(Collectors.groupingBy(Template::station));
      data.forEach(
          (station, own) ->
              Correlation.traces(
                  settings.detectFor(station),
                  Correlation.lay(
                      settings.detectFor(station), byStation.getOrDefault(station, List.of()), own),
                  clock,
                  (overlay, trace, noise) ->
                      Objects.requireNonNull(sums.get(overlay.template().masterId()))
                          .add(overlay, trace, noise, work)));
      for (MasterSum sum : sums.values()) {
        report(sum, false, span, calibrations, out.arrivals());
        report(sum, true, span, calibrations, out.background());
      }
    }
  }

  private void report(
      MasterSum sum,
      boolean byChance,
      TimeSpan span,
      Map<String, Calibrations> calibrations,
      Consumer<Arrival> out) {
    Instant day = Times.ofNanos(span.fromNanos()).truncatedTo(ChronoUnit.DAYS);
    double leastSigmas = settings.network().minSnr();
    List<NetworkSum.Detection> peaks =
        byChance
            ? sum.chancePeaks(Math.min(BACKGROUND_SIGMAS, leastSigmas), separation)
            : sum.peaks(leastSigmas, separation);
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
                            byChance ? sum.slideAt(term, peak) : 0,
                            byChance ? sum.chanceSign() : 1,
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
    return highest(term, detection.index() - slide - term.offset(), sign, detect)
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
  private Optional<Peak> highest(MasterSum.Term term, int lag, int sign, Detect detect) {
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
    float[] values =
        new DirectStatistic(overlay.wavefield(), data, Methods.statistic(detect)).at(working, lags);
    IntToDoubleFunction height =
        i -> work.takesEitherSign() ? Math.abs(values[i]) : sign * values[i];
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
