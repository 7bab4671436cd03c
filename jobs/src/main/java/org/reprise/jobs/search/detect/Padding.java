package org.reprise.jobs.search.detect;

import java.io.Serializable;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.dsp.amplitude.SignalToNoise;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.trigger.Trigger;
import org.reprise.jobs.platform.settings.Band;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Screen;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.template.TemplateCutter;

/**
 * The data that a span of arrival times needs around itself. It follows from the settings alone, so
 * a template sees the same samples whatever else is scanned.
 *
 * @param templateSeconds the longest template, with moveout
 */
public record Padding(double beforeSeconds, double afterSeconds, double templateSeconds)
    implements Serializable {
  public static Padding of(Settings settings, String station) {
    Detect detect = settings.detectFor(station);
    Screen screen = settings.screenFor(station);
    double around =
        detect.minSeparationS() + screen.fkWindowS() + screen.fWindowS() + screen.fSearchS();
    double before = 0;
    double after = 0;
    double longest = 0;
    for (Band band : settings.bands()) {
      Processing processing = band.processing(settings.preprocess());
      Trigger trigger = Methods.trigger(detect, processing.grid());
      double rateHz = processing.grid().rateHz();
      // A shape's span is rounded up, by an eighth of the length at most.
      double template =
          1.125 * band.lengthS() + 2 * TemplateCutter.MAX_MOVEOUT_SECONDS + 18 / rateHz;
      double history = Math.max(trigger.history() / rateHz, SignalToNoise.NOISE_SECONDS);
      before =
          Math.max(
              before,
              processing.runInSeconds()
                  + history
                  + band.leadS()
                  + TemplateCutter.MAX_MOVEOUT_SECONDS);
      after = Math.max(after, template + trigger.future() / rateHz + processing.runOutSeconds());
      longest = Math.max(longest, template);
    }
    return new Padding(before + around, after + around, longest);
  }

  public TimeSpan around(TimeSpan span) {
    return span.padded(beforeSeconds, afterSeconds);
  }
}
