package org.reprise.jobs.search.detect;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.reprise.dsp.array.FkAnalysis;
import org.reprise.dsp.array.FkCache;
import org.reprise.dsp.array.Slowness;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.jobs.search.template.Template;

/** Waveform f-k on the first seconds of a phase, for a signal and for its master. */
final class Directions {
  private static final double WINDOW_SECONDS = 4;
  private static final double WINDOW_LEAD_SECONDS = 0.5;

  /** An array that cannot resolve this has no useful back azimuth for any body wave. */
  private static final double COARSEST_S_PER_KM = 0.1;

  /** The signal's slowness, and its master's as the same channels measure it. */
  record Pair(Slowness signal, Slowness master) {
    double backAzimuthResidualDeg() {
      return Math.IEEEremainder(signal.backAzimuthDeg() - master.backAzimuthDeg(), 360);
    }
  }

  private final FkCache fk;
  private final IdentityHashMap<Template, Slowness> ofMasters = new IdentityHashMap<>();

  Directions(FkCache fk) {
    this.fk = fk;
  }

  Optional<Pair> measure(TemplateOnData overlay, int lag, Layout layout) {
    int[] windows = layout.windows();
    Template template = overlay.template();
    BandPass band = template.processing().filter();
    if (layout.resolutionSPerKm() > COARSEST_S_PER_KM) {
      return Optional.empty();
    }
    SampleGrid grid = band.grid();
    double[] delays =
        Arrays.stream(windows)
            .mapToDouble(w -> overlay.wavefield().offsets()[w] / grid.rateHz())
            .toArray();
    int length =
        Math.min(template.length(), grid.samples(Math.max(WINDOW_SECONDS, 3 / band.lowHz())));
    int lead =
        template.phaseOffset()
            - grid.samples(Arrays.stream(delays).average().orElseThrow() + WINDOW_LEAD_SECONDS);
    int from = Math.max(0, Math.min(template.length() - length, lead));
    FkAnalysis analysis = fk.get(layout.geometry(), band, length);
    Function<IntFunction<float[]>, Slowness> slownessOf =
        samples ->
            analysis
                .peak(
                    Arrays.stream(windows).mapToObj(samples).toArray(float[][]::new),
                    from,
                    delays,
                    template.predicted())
                .slowness();
    Supplier<Slowness> master = () -> slownessOf.apply(w -> overlay.windows().get(w).plain());
    return Optional.of(
        new Pair(
            slownessOf.apply(w -> overlay.plain(w).window(overlay.start(w, lag), from + length)),
            windows.length == template.windows().size()
                ? ofMasters.computeIfAbsent(template, t -> master.get())
                : master.get()));
  }
}
