package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Kernel;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.prepare.Calibrations;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.template.Template;

/** Finds one station's arrivals, a span of time after another. For one thread at a time. */
public final class Detector {
  /** Enough hits that neighbours in time share data, and few enough templates to stay cached. */
  private static final int MEASURED_TOGETHER = 4000;

  private record Group(Processing processing, Wavefield.Shape shape) {}

  private record Rivals(String masterId, String phase) {}

  private final List<Template> templates;
  private final Detect detect;
  private final Kernel kernel;
  private final Measurer measurer;
  private final StationMap stations;
  private final Inventory inventory;
  private final StageClock clock;

  public Detector(
      Settings settings,
      Inventory inventory,
      String station,
      List<Template> templates,
      StageClock clock) {
    this.clock = clock;
    this.detect = settings.detectFor(station);
    this.templates =
        detect.timeReversed() ? templates.stream().map(Template::reversed).toList() : templates;
    this.kernel = Methods.kernel(detect);
    this.measurer = new Measurer(detect, settings.screenFor(station));
    this.stations = new StationMap(settings);
    this.inventory = inventory;
  }

  public Kernel kernel() {
    return kernel;
  }

  /**
   * Gives out the arrivals within a span, by master, phase and time.
   *
   * @param data must reach as far around the span as {@link Padding} says
   */
  public void scan(StationData data, TimeSpan span, Consumer<Arrival> out) {
    Map<Rivals, List<Hit>> hits = new LinkedHashMap<>();
    Map<Group, List<TemplateOnData>> groups = new LinkedHashMap<>();
    for (Template template : templates) {
      hits.putIfAbsent(rivalsOf(template), new ArrayList<>());
      TemplateOnData.on(template, data.in(template.processing()))
          .ifPresent(
              overlay ->
                  groups
                      .computeIfAbsent(
                          new Group(template.processing(), overlay.wavefield().shape()),
                          g -> new ArrayList<>())
                      .add(overlay));
    }
    // A peak just outside the span may beat one inside it.
    double reach = detect.minSeparationS() + 1;
    groups.forEach((group, overlay) -> trigger(group, overlay, span.padded(reach, reach), hits));
    Calibrations calibrations =
        new Calibrations(inventory, stations, data, span.padded(reach, reach));
    List<Hit> owned = new ArrayList<>();
    for (List<Hit> rivals : hits.values()) {
      for (Hit hit : Hit.winners(rivals, TimeSpan.nanos(detect.minSeparationS()))) {
        // Ownership goes by the whole sample, on which neighbouring spans cannot disagree.
        Span own = hit.overlay().lagsIn(span);
        if (hit.peak().lag() >= own.from() && hit.peak().lag() < own.to()) {
          owned.add(hit);
        }
      }
    }
    for (int first = 0; first < owned.size(); first += MEASURED_TOGETHER) {
      List<Hit> some = owned.subList(first, Math.min(first + MEASURED_TOGETHER, owned.size()));
      List<Arrival> arrivals = measurer.measure(some, calibrations::at);
      clock.charge(StageClock.Stage.MEASURE);
      arrivals.forEach(out);
      clock.charge(StageClock.Stage.WRITE);
    }
  }

  private static Rivals rivalsOf(Template template) {
    return new Rivals(template.masterId(), template.phase());
  }

  private void trigger(
      Group group, List<TemplateOnData> templates, TimeSpan span, Map<Rivals, List<Hit>> hits) {
    PeakPicker picker = Methods.picker(detect, group.processing().filter());
    new Correlator(
            kernel, templates.get(0).data().matched(), group.shape(), Methods.statistic(detect))
        .correlate(
            templates.stream().map(TemplateOnData::wavefield).toList(),
            (trace, t) -> {
              clock.charge(StageClock.Stage.CORRELATE);
              TemplateOnData overlay = templates.get(t);
              List<Hit> rivals = Objects.requireNonNull(hits.get(rivalsOf(overlay.template())));
              List<Hit> own =
                  picker.pick(trace, overlay.lagsIn(span)).stream()
                      .map(peak -> Hit.of(overlay, peak))
                      .toList();
              rivals.addAll(own);
              clock.charge(StageClock.Stage.TRIGGER);
            });
  }
}
