package org.reprise.jobs.search.detect;

import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.series.Span;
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
  public void scan(
      List<Template> templates, Map<String, StationData> data, TimeSpan span, Output out) {
    data.forEach(
        (station, own) ->
            scan(
                station,
                templates.stream().filter(t -> t.station().equals(station)).toList(),
                own,
                span,
                out));
  }

  private void scan(
      String station, List<Template> templates, StationData data, TimeSpan span, Output out) {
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
    Correlation.peaks(
        detect,
        Correlation.lay(detect, templates, data),
        clock,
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
        });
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
      for (int first = 0; first < owned.size(); first += MEASURED_TOGETHER) {
        List<Arrival> arrivals =
            measurer.measure(
                owned.subList(first, Math.min(first + MEASURED_TOGETHER, owned.size())),
                calibrations::at);
        clock.charge(StageClock.Stage.MEASURE);
        arrivals.forEach(mirrored ? out.background() : out.arrivals());
        clock.charge(StageClock.Stage.WRITE);
      }
    }
  }
}
