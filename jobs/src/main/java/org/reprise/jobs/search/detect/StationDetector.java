package org.reprise.jobs.search.detect;

import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.Peak;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.dsp.trigger.Peaks;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.prepare.Calibrations;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.template.Template;

/** Triggers on each station's own correlation traces. */
public final class StationDetector implements Detector {
  /** Enough hits that neighbours in time share data, and few enough templates to stay cached. */
  private static final int MEASURED_TOGETHER = 4000;

  /**
   * About this many of the highest negative peaks in a slab are kept. False rates need only the
   * tail.
   */
  private static final double MIRRORED_PER_SLAB = 400;

  private record Rivals(String masterId, String phase, boolean mirrored) {}

  private final Settings settings;
  private final Inventory inventory;
  private final long bankSize;
  private final StageClock clock;
  private final BasisCorrelation bases = new BasisCorrelation();
  private final Map<String, Measurer> measurers = new HashMap<>();

  /**
   * {@code bankSize} counts all the station's templates, whichever share of them is scanned here.
   */
  public StationDetector(Settings settings, Inventory inventory, long bankSize, StageClock clock) {
    this.settings = settings;
    this.inventory = inventory;
    this.bankSize = bankSize;
    this.clock = clock;
  }

  @Override
  public long scan(
      List<Template> templates,
      Families families,
      Map<String, StationData> data,
      TimeSpan span,
      Output out) {
    long spared = 0;
    for (Map.Entry<String, StationData> own : data.entrySet()) {
      String station = own.getKey();
      spared +=
          scan(
              station,
              templates.stream().filter(t -> t.station().equals(station)).toList(),
              families,
              own.getValue(),
              span,
              out);
    }
    return spared;
  }

  private long scan(
      String station,
      List<Template> templates,
      Families families,
      StationData data,
      TimeSpan span,
      Output out) {
    Detect detect = settings.detectFor(station);
    // A peak just outside the span may beat one inside it.
    TimeSpan reach = span.padded(detect.minSeparationS() + 1, detect.minSeparationS() + 1);
    Map<Rivals, List<Hit>> hits =
        new TreeMap<>(
            Comparator.comparing(Rivals::masterId)
                .thenComparing(Rivals::phase)
                .thenComparing(Rivals::mirrored));
    double peaks = bankSize * settings.signalHz() * TimeSpan.coveredSeconds(data.usable());
    double leastMirroredSigmas = Math.sqrt(2 * Math.log(Math.max(1, peaks / MIRRORED_PER_SLAB)));
    Map<Processing, PeakPicker> pickers = new HashMap<>();
    BiConsumer<TemplateOnData, Peaks> sink =
        (overlay, found) -> {
          Template template = overlay.template();
          PeakPicker picker =
              pickers.computeIfAbsent(
                  template.processing(), band -> Methods.picker(detect, band.filter()));
          Span lags = overlay.lagsIn(reach);
          BiConsumer<Boolean, List<Peak>> keep =
              (mirrored, own) ->
                  own.forEach(
                      peak ->
                          hits.computeIfAbsent(
                                  new Rivals(template.masterId(), template.phase(), mirrored),
                                  rivals -> new ArrayList<>())
                              .add(Hit.of(overlay, peak)));
          keep.accept(false, found.pick(picker, lags));
          if (!picker.either()) {
            keep.accept(true, found.pickMirrored(picker, lags, leastMirroredSigmas));
          }
        };
    List<TemplateOnData> overlays = Correlation.lay(detect, templates, data);
    StationFamilies kin = new StationFamilies(families, overlays, detect);
    kin.peaks(bases, clock, sink);
    Correlation.peaks(detect, kin.others(), clock, sink);
    Measurer measurer =
        measurers.computeIfAbsent(station, name -> new Measurer(detect, settings.screenFor(name)));
    Calibrations calibrations = new Calibrations(inventory, new StationMap(settings), data, reach);
    for (boolean mirrored : new boolean[] {false, true}) {
      List<Hit> owned =
          hits.entrySet().stream()
              .filter(rivals -> rivals.getKey().mirrored == mirrored)
              .flatMap(
                  rivals ->
                      Hit.winners(rivals.getValue(), TimeSpan.nanos(detect.minSeparationS()))
                          .stream())
              .filter(hit -> hit.isIn(span))
              .toList();
      Consumer<Arrival> writer = mirrored ? out.background() : out.arrivals();
      List<List<Hit>> signals = kin.bySignal(owned);
      List<Hit> followers = new ArrayList<>();
      measure(
          signals.stream().map(signal -> signal.get(0)).toList(),
          measurer,
          calibrations,
          (best, i) -> {
            writer.accept(best);
            if (!mirrored && StationFamilies.isWorthAll(best)) {
              followers.addAll(signals.get(i).subList(1, signals.get(i).size()));
            }
          });
      measure(followers, measurer, calibrations, (arrival, i) -> writer.accept(arrival));
    }
    return kin.spared();
  }

  /** Gives each arrival with the position of its hit. */
  private void measure(
      List<Hit> hits, Measurer measurer, Calibrations calibrations, ObjIntConsumer<Arrival> out) {
    for (int first = 0; first < hits.size(); first += MEASURED_TOGETHER) {
      SortedMap<Integer, Arrival> arrivals =
          measurer.measure(
              hits.subList(first, Math.min(first + MEASURED_TOGETHER, hits.size())),
              calibrations::at);
      clock.charge(StageClock.Stage.MEASURE);
      for (Map.Entry<Integer, Arrival> own : arrivals.entrySet()) {
        out.accept(own.getValue(), first + own.getKey());
      }
      clock.charge(StageClock.Stage.WRITE);
    }
  }
}
