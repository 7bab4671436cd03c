package org.reprise.jobs.analysis.ftrace;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.VelocityModel;
import org.reprise.dsp.array.FTrace;
import org.reprise.dsp.array.Slowness;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Span;

/**
 * The F traces of a steered array.
 *
 * @param predicted the model's times of P, pP and sP, where a hypocentre was given
 * @param noiseCc the mean correlation in the LTA window before the signal; null if there is none
 */
public record FAnalysis(
    ArrayRecord array,
    Slowness slowness,
    Hypothesis hypothesis,
    List<Row> rows,
    Map<String, Instant> predicted,
    @Nullable Double noiseCc) {
  private static final int ROWS_PER_CYCLE = 5;

  /** The noise window ends this long before the signal's. */
  private static final double GUARD_SECONDS = 5;

  /** The windows, and the amplitude of the supposed signal over that of the noise on the beam. */
  public record Hypothesis(double windowSeconds, double ltaSeconds, double snr) {}

  /** A row of the table. The beam is in nm/s if all channels have gains, else in counts. */
  public record Row(
      Instant time,
      double beam,
      double semblance,
      double f,
      double probability,
      double staLta,
      double meanCc) {}

  public static FAnalysis of(
      ArrayRecord array,
      TimeSpan span,
      Slowness slowness,
      Hypothesis hypothesis,
      VelocityModel model,
      @Nullable CatalogEvent source) {
    ArrayRecord.Steered steered = array.steer(slowness, span);
    SampleGrid grid = array.band().grid();
    if (steered.channels()[0].length < 2 * grid.samples(hypothesis.windowSeconds()) + 4) {
      throw new UserException(
          "The array has less than two windows of usable data from --start to --end. Give a longer span.");
    }
    FTrace trace =
        FTrace.of(
            steered.channels(),
            array.band(),
            hypothesis.windowSeconds(),
            hypothesis.ltaSeconds(),
            hypothesis.snr(),
            ArrayRecord.SAMPLES_PER_CYCLE / ROWS_PER_CYCLE);
    List<Row> rows =
        IntStream.range(0, trace.sample().length)
            .mapToObj(
                i ->
                    new Row(
                        Times.ofNanos(steered.startNanos() + grid.nanosAt(trace.sample()[i])),
                        trace.beam()[i],
                        trace.semblance()[i],
                        trace.f()[i],
                        trace.probability()[i],
                        trace.staLta()[i],
                        trace.meanCc()[i]))
            .toList();
    Map<String, Instant> predicted = new LinkedHashMap<>();
    for (String phase : List.of("P", "pP", "sP")) {
      if (source != null) {
        predict(model, array, source, phase)
            .ifPresent(
                p ->
                    predicted.put(
                        phase, source.time().plusNanos(TimeSpan.nanos(p.travelSeconds()))));
      }
    }
    Instant onset = Collections.max(rows, Comparator.comparingDouble(Row::staLta)).time();
    Instant p = predicted.getOrDefault("P", onset);
    long noiseEndNanos =
        Times.nanos(p.isBefore(onset) && span.contains(Times.nanos(p)) ? p : onset)
            - steered.startNanos();
    int noiseEnd = grid.samples(noiseEndNanos / 1e9 - GUARD_SECONDS - hypothesis.windowSeconds());
    Span noise = new Span(Math.max(0, noiseEnd - grid.samples(hypothesis.ltaSeconds())), noiseEnd);
    Double noiseCc =
        noise.length() > grid.samples(hypothesis.windowSeconds())
            ? FTrace.meanCorrelation(steered.channels(), noise)
            : null;
    return new FAnalysis(array, slowness, hypothesis, rows, predicted, noiseCc);
  }

  /** The slowness of the first P from a hypocentre. */
  public static Slowness slownessOf(VelocityModel model, ArrayRecord array, CatalogEvent source) {
    Prediction p =
        predict(model, array, source, "P")
            .orElseThrow(
                () ->
                    new UserException(
                        model.name()
                            + " has no P from "
                            + source.id()
                            + " to the array. Give --back-azimuth and --slowness."));
    return Slowness.from(array.centre().azimuthDeg(source.epicentre()), p.slownessSPerKm());
  }

  private static Optional<Prediction> predict(
      VelocityModel model, ArrayRecord array, CatalogEvent source, String phase) {
    return model.predict(
        phase, source.epicentre().distanceDeg(array.centre()), source.depthKm(), 0);
  }
}
