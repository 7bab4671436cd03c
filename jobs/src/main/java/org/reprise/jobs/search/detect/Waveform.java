package org.reprise.jobs.search.detect;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.Calibration;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Components;
import org.reprise.catalog.station.Gain;
import org.reprise.dsp.amplitude.SignalToNoise;
import org.reprise.dsp.amplitude.Swing;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The classic measurements of a signal, on the plain filtered data of one component: the vertical
 * if there is one.
 *
 * @param snr on the beam, against the noise just before the window
 * @param swing the beam's largest, in counts
 * @param nanometresPerSecond per count; null unless every channel has a gain for ground velocity
 */
record Waveform(@Nullable Double snr, @Nullable Swing swing, @Nullable Double nanometresPerSecond) {
  /** The windows of the best-represented component, the vertical first. */
  static int[] oneComponent(TemplateOnData overlay, int[] working) {
    List<ChannelId> best =
        Components.best(
            Arrays.stream(working).mapToObj(w -> overlay.windows().get(w).channel()).toList());
    return Arrays.stream(working)
        .filter(w -> best.contains(overlay.windows().get(w).channel()))
        .toArray();
  }

  static Waveform measure(
      TemplateOnData overlay, int lag, int[] windows, IntFunction<Calibration> calibration) {
    SampleGrid grid = overlay.template().processing().grid();
    int length = overlay.template().length();
    int noise = grid.samples(SignalToNoise.NOISE_SECONDS);
    for (int w : windows) {
      int start = overlay.start(w, lag);
      noise =
          Math.min(
              noise, start - overlay.plain(w).stretchAround(start, length).orElseThrow().from());
    }
    float[] beam = new float[noise + length];
    double countsPerMetre = 0;
    for (int w : windows) {
      Simd.best().add(beam, overlay.plain(w).samples(), overlay.start(w, lag) - noise, beam.length);
      Gain gain = calibration.apply(w).gain();
      countsPerMetre +=
          gain != null && gain.unit().equals("m/s")
              ? gain.countsPerUnit() / windows.length
              : Double.NaN;
    }
    Span signal = new Span(noise, beam.length);
    OptionalDouble snr = SignalToNoise.of(Series.of(beam), signal, noise, grid);
    return new Waveform(
        snr.isPresent() ? snr.getAsDouble() : null,
        Swing.largest(beam, signal)
            .map(s -> new Swing(s.amplitude() / windows.length, s.periodSamples()))
            .orElse(null),
        Double.isNaN(countsPerMetre) ? null : 1e9 / countsPerMetre);
  }
}
