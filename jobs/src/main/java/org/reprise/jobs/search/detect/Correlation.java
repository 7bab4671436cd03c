package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.rough.FirstPass;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.dsp.trigger.Peaks;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.template.Template;

/** Runs templates of one station over its data, those of one band and shape together. */
final class Correlation {
  private record Group(Processing processing, Wavefield.Shape shape) {}

  /** Takes each trace while it lasts: its values are then reused. */
  interface Sink<T> {
    void accept(TemplateOnData overlay, T trace, NoiseLevel noise);
  }

  private Correlation() {}

  private record RoughGroup(Processing processing, FirstPass.Form form) {}

  /** Leaves out a template none of whose channels has data. */
  static List<TemplateOnData> lay(Detect detect, List<Template> templates, StationData data) {
    return templates.stream()
        .flatMap(
            template ->
                TemplateOnData.on(
                    detect.timeReversed() ? template.reversed() : template,
                    data.in(template.processing()))
                    .stream())
        .toList();
  }

  /**
   * Gives each template's peaks while they last, in two passes where the settings allow it and it
   * pays.
   */
  static void peaks(
      Detect detect,
      List<TemplateOnData> overlays,
      StageClock clock,
      BiConsumer<TemplateOnData, Peaks> sink) {
    Statistic statistic = Methods.statistic(detect);
    boolean twoPasses = Methods.hasFirstPass(detect);
    List<TemplateOnData> exact = new ArrayList<>();
    Map<RoughGroup, List<TemplateOnData>> groups = new LinkedHashMap<>();
    for (TemplateOnData overlay : overlays) {
      Processing band = overlay.template().processing();
      (twoPasses
              ? FirstPass.Form.of(
                  overlay.wavefield(), statistic, band.filter().highHz() / band.grid().rateHz())
              : Optional.<FirstPass.Form>empty())
          .map(
              form ->
                  groups.computeIfAbsent(new RoughGroup(band, form), group -> new ArrayList<>()))
          .orElse(exact)
          .add(overlay);
    }
    groups.forEach(
        (group, own) ->
            new FirstPass(
                    Methods.kernel(detect), own.get(0).data().matched(), statistic, group.form())
                .correlate(
                    own.stream().map(TemplateOnData::wavefield).toList(),
                    (rough, t) -> {
                      clock.charge(StageClock.Stage.CORRELATE);
                      sink.accept(own.get(t), rough);
                      clock.charge(StageClock.Stage.TRIGGER);
                    }));
    traces(
        detect,
        exact,
        clock,
        (overlay, trace, noise) -> sink.accept(overlay, new Peaks.Exact(trace, noise)));
  }

  static void traces(
      Detect detect, List<TemplateOnData> overlays, StageClock clock, Sink<Trace> sink) {
    byShape(overlays)
        .forEach(
            (group, own) ->
                new Correlator(
                        Methods.kernel(detect),
                        own.get(0).data().matched(),
                        group.shape(),
                        Methods.statistic(detect))
                    .correlate(
                        own.stream().map(TemplateOnData::wavefield).toList(),
                        (trace, t) -> {
                          clock.charge(StageClock.Stage.CORRELATE);
                          sink.accept(
                              own.get(t), trace, NoiseLevel.of(trace, group.shape().length()));
                          clock.charge(StageClock.Stage.TRIGGER);
                        }));
  }

  static void cells(
      Detect detect,
      List<TemplateOnData> overlays,
      Cells.Form form,
      StageClock clock,
      Sink<Cells> sink) {
    byShape(overlays)
        .forEach(
            (group, own) ->
                new Correlator(
                        Methods.kernel(detect),
                        own.get(0).data().matched(),
                        group.shape(),
                        Methods.statistic(detect),
                        form)
                    .pool(
                        own.stream().map(TemplateOnData::wavefield).toList(),
                        (cells, t) -> {
                          clock.charge(StageClock.Stage.CORRELATE);
                          sink.accept(
                              own.get(t), cells, NoiseLevel.of(cells, group.shape().length()));
                          clock.charge(StageClock.Stage.TRIGGER);
                        }));
  }

  private static Map<Group, List<TemplateOnData>> byShape(List<TemplateOnData> overlays) {
    return overlays.stream()
        .collect(
            Collectors.groupingBy(
                overlay -> new Group(overlay.template().processing(), overlay.wavefield().shape()),
                LinkedHashMap::new,
                Collectors.toList()));
  }
}
