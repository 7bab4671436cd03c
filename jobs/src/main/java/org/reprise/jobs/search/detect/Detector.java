package org.reprise.jobs.search.detect;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.template.Template;

/** Finds arrivals, a span of time after another. For one thread at a time. */
public interface Detector {
  /**
   * Where what is found goes.
   *
   * @param background matches that only chance can have made. At a station they are negative peaks,
   *     which noise and unrelated signals give as often as positive ones. In a network they are
   *     peaks of the sum with the stations slid apart.
   */
  record Output(Consumer<Arrival> arrivals, Consumer<Arrival> background) {}

  /**
   * Gives out what lies within a span, and returns how many fewer traces than templates it took.
   *
   * @param data by station; it must reach as far around the span as {@link Padding} says
   */
  long scan(
      List<Template> templates,
      Families families,
      Map<String, StationData> data,
      TimeSpan span,
      Output out);
}
