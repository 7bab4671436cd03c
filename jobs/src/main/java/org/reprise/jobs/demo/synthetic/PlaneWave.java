package org.reprise.jobs.demo.synthetic;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A signal that crosses one station and comes from no planted source.
 *
 * @param onset at the station's centre
 * @param backAzimuthDeg where it comes from, clockwise from north
 * @param snr as {@link Source#snr}
 * @param imitates the source whose waveform it carries; null for a waveform of its own
 */
public record PlaneWave(
    String station,
    Instant onset,
    double backAzimuthDeg,
    double slownessSPerKm,
    double snr,
    @Nullable Source imitates) {

  public static PlaneWave of(
      String station, Instant onset, double backAzimuthDeg, double slownessSPerKm, double snr) {
    return new PlaneWave(station, onset, backAzimuthDeg, slownessSPerKm, snr, null);
  }

  /** With a source's own waveform, so that each channel alone correlates with its template. */
  public PlaneWave imitating(Source source) {
    return new PlaneWave(station, onset, backAzimuthDeg, slownessSPerKm, snr, source);
  }

  Wavelet wavelet() {
    return imitates == null ? Wavelet.named("plane wave " + onset) : imitates.wavelet();
  }
}
