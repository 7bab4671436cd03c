package org.reprise.dsp.trigger;

import java.util.ArrayList;
import java.util.List;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * Finds the peaks of a trace that exceed both thresholds.
 *
 * @param either whether negative peaks count too
 * @param cyclesPerSample the band's upper corner, which bounds how much higher than its nearest
 *     sample a summit can be
 */
public record PeakPicker(
    Trigger trigger, double minCc, double minSnr, boolean either, double cyclesPerSample) {

  /** Above this the data is the template itself, and rounding must not move or rank the peak. */
  private static final double EXACT_COPY = 1 - 1e-5;

  /** The peaks whose lags lie in a span, in order. */
  public List<Peak> pick(Trace trace, NoiseLevel noise, Span wanted) {
    List<Peak> peaks = new ArrayList<>();
    List<Trace.Stretch> stretches = trace.stretches();
    for (int first = 0, end = 1; first < stretches.size(); first = end++) {
      while (end < stretches.size()
          && stretches.get(end).lags().from() == stretches.get(end - 1).lags().to()) {
        end++;
      }
      pickSegment(trace.values(), noise, stretches.subList(first, end), wanted, peaks);
    }
    return peaks;
  }

  private void pickSegment(
      float[] values,
      NoiseLevel noise,
      List<Trace.Stretch> stretches,
      Span wanted,
      List<Peak> peaks) {
    Span segment =
        new Span(stretches.get(0).lags().from(), stretches.get(stretches.size() - 1).lags().to());
    Trigger.Ratio plain = trigger.over(values, segment, noise);

    double maxGain = maxGain();
    float gate = (float) (Math.max(minCc, trigger.leastHeight(noise, minSnr)) / maxGain);
    Simd simd = Simd.best();
    for (Trace.Stretch stretch : stretches) {
      int from = Math.max(Math.max(stretch.lags().from(), segment.from() + 1), wanted.from());
      int to = Math.min(Math.min(stretch.lags().to(), segment.to() - 1), wanted.to());
      for (int lag = from; lag < to; lag++) {
        if (!(values[lag] > gate || (either && -values[lag] > gate))) {
          lag = simd.firstAbove(values, lag, to, gate, either);
        }

        if (lag == to || !isExtreme(values, lag)) {
          continue;
        }
        double highest = Math.abs(values[lag]) * maxGain;
        // The measure is tried first, on the highest that the summit can be: it is the cheaper
        // test.
        if (plain.at(lag, highest, minSnr) <= minSnr) {
          continue;
        }
        // A step in the number of channels is no part of the peak's shape.
        boolean atStep = lag == stretch.lags().from() || lag == stretch.lags().to() - 1;
        Crest crest = atStep ? sample(values, lag) : crest(values, lag);
        double height = crest.height();
        double snr = plain.at(lag, height, minSnr);
        Span around = new Span(lag - trigger.history(), lag + trigger.future() + 1).within(segment);
        if (snr > minSnr && stretch.lags().overlap(around) < around.length()) {
          snr =
              Math.min(
                  snr,
                  levelledRatio(
                      values, stretches, around, lag, height * Math.sqrt(stretch.channels())));
        }
        if (height > minCc && snr > minSnr) {
          double cc = Math.copySign(height, values[lag]);
          peaks.add(
              new Peak(
                  lag, crest.position(), cc, values[lag], snr, noise.at(lag), stretch.channels()));
        }
      }
    }
  }

  private double maxGain() {
    return 1 / Math.max(0.5, Math.cos(Math.PI * cyclesPerSample));
  }

  /**
   * The summit beside a sample, with its position counted from that sample. Where there is none,
   * the sample itself.
   */
  public Crest crest(float[] values, int at) {
    if (at == 0
        || at == values.length - 1
        || !isExtreme(values, at)
        || Math.abs(values[at]) > EXACT_COPY) {
      return sample(values, at);
    }
    Summit summit = Summit.through(values[at - 1], values[at], values[at + 1]);
    return new Crest(
        summit.fraction(), Math.min(1, Math.abs(values[at]) * Math.min(maxGain(), summit.gain())));
  }

  private static Crest sample(float[] values, int at) {
    return new Crest(0, Math.abs(values[at]) > EXACT_COPY ? 1 : Math.abs(values[at]));
  }

  /**
   * The negative peaks that would pass if they were positive, and that are at least so many times
   * the noise.
   */
  public List<Peak> pickMirrored(Trace trace, NoiseLevel noise, Span wanted, double leastSigmas) {
    return new PeakPicker(
            trigger, Math.max(minCc, leastSigmas * noise.lowest()), minSnr, true, cyclesPerSample)
        .pick(trace, noise, wanted).stream()
            .filter(peak -> -peak.cc() > leastSigmas * peak.noiseSigma())
            .toList();
  }

  private static boolean isExtreme(float[] values, int lag) {
    float value = values[lag];
    return value > 0
        ? value > values[lag - 1] && value >= values[lag + 1]
        : value < values[lag - 1] && value <= values[lag + 1];
  }

  /**
   * A change in the number of channels must not trigger. The level of the stack goes as one over
   * its square root where the noise is independent, and stays where the noise is coherent. So a
   * peak has to stand out of both the plain trace and this levelled one.
   */
  private double levelledRatio(
      float[] values, List<Trace.Stretch> stretches, Span around, int lag, double height) {
    float[] levelled = new float[around.length()];
    for (Trace.Stretch stretch : stretches) {
      float scale = (float) Math.sqrt(stretch.channels());
      Span part = stretch.lags().within(around);
      for (int i = part.from(); i < part.to(); i++) {
        levelled[i - around.from()] = values[i] * scale;
      }
    }
    return trigger
        .over(levelled, new Span(0, levelled.length))
        .at(lag - around.from(), height, minSnr);
  }
}
