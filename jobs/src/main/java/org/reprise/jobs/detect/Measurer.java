package org.reprise.jobs.detect;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.ChannelId;
import org.reprise.dsp.amplitude.Scaling;
import org.reprise.dsp.amplitude.Swing;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.Peak;
import org.reprise.jobs.prepare.Calibration;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Ids;
import org.reprise.jobs.settings.Detect;
import org.reprise.jobs.settings.Screen;
import org.reprise.jobs.template.Template;

/** Makes an arrival of a trigger, with every measurement. */
final class Measurer {
  private record Setup(Layout all, Layout component) {}

  private final Detect detect;
  private final Screen screen;
  private final FkCache fk;
  private final Directions directions;
  private final IdentityHashMap<Laid, Setup> setups = new IdentityHashMap<>();

  // Work space for scaling.
  private float[] master = new float[0];
  private float[] data = new float[0];

  Measurer(Detect detect, Screen screen) {
    this.detect = detect;
    this.screen = screen;
    this.fk = new FkCache(screen.fkRangeSKm());
    this.directions = new Directions(fk);
  }

  /** In the order given. The work goes in order of time, so that the data stays in the cache. */
  List<Arrival> measure(List<Hit> hits, BiFunction<ChannelId, Instant, Calibration> calibrations) {
    Arrival[] arrivals = new Arrival[hits.size()];
    IntStream.range(0, arrivals.length)
        .boxed()
        .sorted(Comparator.comparingLong(i -> hits.get(i).arrivalNanos()))
        .forEachOrdered(i -> arrivals[i] = measure(hits.get(i), calibrations));
    setups.clear();
    return List.of(arrivals);
  }

  private Arrival measure(Hit hit, BiFunction<ChannelId, Instant, Calibration> calibrations) {
    Laid laid = hit.laid();
    Template template = laid.template();
    Peak peak = hit.peak();
    Duration delay =
        Duration.ofNanos(
            1000 * Math.floorDiv(laid.delayNanos(peak.lag(), peak.fraction()) + 500, 1000));
    Instant time = template.phaseTime().plus(delay);
    List<Calibration> gains =
        laid.windows().stream().map(w -> calibrations.apply(w.channel(), time)).toList();
    int[] working = ChannelTraces.working(laid.wavefield(), laid.data().matched(), peak.lag());
    Setup setup = setup(laid, working);
    Coherence coherence = Coherence.measure(laid, peak, setup.all, screen, fk);
    Optional<Scaling> scaling = scaling(laid, peak.lag(), working, gains);
    Waveform waveform = Waveform.measure(laid, peak.lag(), setup.component.windows(), gains::get);
    Optional<Swing> swing = Optional.ofNullable(waveform.swing());
    Double perCount = waveform.nanometresPerSecond();
    Optional<Directions.Pair> direction = directions.measure(laid, peak.lag(), setup.component);
    // The nearest whole sample misses the summit, and a least-squares factor with it.
    double offSummit = Math.abs(peak.cc() / peak.ccAtLag());
    return new Arrival(
            Ids.arrival(
                template.masterId(),
                template.station(),
                template.phase(),
                template.band(),
                laid.data().first() + peak.lag()),
            template.masterId(),
            template.station(),
            template.phase(),
            template.band(),
            time,
            template.originTime().plus(delay),
            peak.cc(),
            peak.snr(),
            peak.channels(),
            coherence.slownessSKm(),
            coherence.fkPower(),
            coherence.beamRatio(),
            coherence.fProb(),
            scaling.map(Scaling::rm).orElse(null),
            null,
            coherence.resolutionSKm(),
            scaling.map(s -> s.alpha() * offSummit).orElse(null),
            scaling.map(Scaling::converged).orElse(null),
            waveform.snr(),
            swing.map(Swing::amplitude).orElse(null),
            swing.map(s -> perCount == null ? null : s.amplitude() * perCount).orElse(null),
            swing.map(s -> s.periodSamples() / template.processing().grid().rateHz()).orElse(null),
            direction.map(d -> d.signal().backAzimuthDeg()).orElse(null),
            direction.map(Directions.Pair::backAzimuthResidualDeg).orElse(null),
            direction.map(d -> d.signal().secondsPerKm()).orElse(null),
            direction.map(d -> d.signal().secondsPerKm() - d.master().secondsPerKm()).orElse(null),
            Double.isNaN(template.azimuthDeg()) ? null : template.azimuthDeg(),
            Times.ofNanos(laid.data().nanosAt(peak.lag() + template.phaseOffset()))
                .truncatedTo(ChronoUnit.DAYS))
        .screened(detect, screen);
  }

  /** A template's arrivals are nearly always on the same channels. */
  private Setup setup(Laid laid, int[] working) {
    Setup setup = setups.get(laid);
    if (setup == null || !Arrays.equals(setup.all.windows(), working)) {
      setup =
          new Setup(
              Layout.of(laid, working), Layout.of(laid, Waveform.oneComponent(laid, working)));
      setups.put(laid, setup);
    }
    return setup;
  }

  /** Over the channels whose gain can be trusted, in the master's counts, laid end to end. */
  private Optional<Scaling> scaling(Laid laid, int lag, int[] working, List<Calibration> gains) {
    int length = laid.template().length();
    if (master.length != working.length * length) {
      master = new float[working.length * length];
      data = new float[master.length];
    }
    int filled = 0;
    for (int w : working) {
      Template.Window window = laid.windows().get(w);
      OptionalDouble factor = gains.get(w).factorTo(window.calibration());
      if (factor.isPresent()) {
        System.arraycopy(window.plain(), 0, master, filled, length);
        Simd.best()
            .scale(
                laid.plain(w).samples(),
                laid.start(w, lag),
                (float) factor.getAsDouble(),
                data,
                filled,
                length);
        filled += length;
      }
    }
    return filled == master.length
        ? Scaling.of(master, data)
        : Scaling.of(Arrays.copyOf(master, filled), Arrays.copyOf(data, filled));
  }
}
