package org.reprise.jobs.analysis.revisit;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.reprise.catalog.input.Times;
import org.reprise.jobs.search.detect.TemplateOnData;
import org.reprise.jobs.search.template.Template;

/**
 * A place in the archive to lay a master's templates of one phase.
 *
 * @param key the caller's name for it
 * @param originTime of the repeat, as this station sees it
 */
public record Visit(String key, String masterId, String station, String phase, Instant originTime)
    implements Serializable {
  /** The lag nearest to it. */
  public int lagIn(TemplateOnData overlay) {
    return overlay.lagAt(nanosAfter(overlay.template()));
  }

  long nanosAfter(Template template) {
    return Times.nanos(originTime) - Times.nanos(template.originTime());
  }

  /** How much later than the visit's a match at a lag is. */
  public double secondsLate(TemplateOnData overlay, int lag, double fraction) {
    return (overlay.delayNanos(lag, fraction) - nanosAfter(overlay.template())) / 1e9;
  }

  List<String> templates() {
    return List.of(masterId, station, phase);
  }
}
