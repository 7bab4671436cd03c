package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.search.prepare.StageClock;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.template.Template;

/** Runs templates of one station over its data, those of one band and shape together. */
final class Correlation {
  private record Group(Processing processing, Wavefield.Shape shape) {}

  /** Takes each trace while it lasts: its values are then reused. */
  interface Sink {
    void accept(TemplateOnData overlay, Trace trace, NoiseLevel noise);
  }

  private Correlation() {}

  /** A template none of whose channels has data gives no trace. */
  static void run(
      Detect detect, List<Template> templates, StationData data, StageClock clock, Sink sink) {
    Map<Group, List<TemplateOnData>> groups = new LinkedHashMap<>();
    for (Template template : templates) {
      TemplateOnData.on(
              detect.timeReversed() ? template.reversed() : template,
              data.in(template.processing()))
          .ifPresent(
              overlay ->
                  groups
                      .computeIfAbsent(
                          new Group(template.processing(), overlay.wavefield().shape()),
                          group -> new ArrayList<>())
                      .add(overlay));
    }
    groups.forEach(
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
                      sink.accept(own.get(t), trace, NoiseLevel.of(trace, group.shape().length()));
                      clock.charge(StageClock.Stage.TRIGGER);
                    }));
  }
}
