package org.reprise.jobs.search.run;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Screen;

/**
 * A template's match at its station. A measure is null where the geometry or the metadata cannot
 * support it.
 *
 * @param arrivalTime of the phase, at the station's reference point
 * @param originTime the arrival time minus the master's travel time
 * @param slownessSKm from f-k on the correlation traces: the signal's slowness minus the master's
 * @param rejectedBy the first threshold that it fails; null if it passed
 * @param azimuthDeg from the master towards the station
 * @param day the station-day that found it, by the whole sample nearest its time
 */
public record Arrival(
    String arrivalId,
    String masterId,
    String station,
    String phase,
    String band,
    Instant arrivalTime,
    Instant originTime,
    double cc,
    double snrCc,
    int nChannels,
    @Nullable Double slownessSKm,
    @Nullable Double fkPower,
    @Nullable Double beamRatio,
    @Nullable Double fProb,
    @Nullable Double rm,
    @Nullable String rejectedBy,
    @Nullable Double fkResolutionSKm,
    @Nullable Double alpha,
    @Nullable Boolean alphaConverged,
    @Nullable Double snr,
    @Nullable Double amplitudeCounts,
    @Nullable Double amplitudeNmS,
    @Nullable Double periodS,
    @Nullable Double backAzimuthDeg,
    @Nullable Double backAzimuthResidualDeg,
    @Nullable Double waveSlownessSKm,
    @Nullable Double waveSlownessResidualSKm,
    @Nullable Double azimuthDeg,
    Instant day)
    implements Measures, Associable, Serializable {

  public static final Comparator<Arrival> BY_TIME =
      Comparator.comparing(Arrival::arrivalTime).thenComparing(Arrival::arrivalId);

  /** The same arrival with the verdict of these thresholds. */
  public Arrival screened(Detect detect, Screen screen) {
    return new Arrival(
        arrivalId,
        masterId,
        station,
        phase,
        band,
        arrivalTime,
        originTime,
        cc,
        snrCc,
        nChannels,
        slownessSKm,
        fkPower,
        beamRatio,
        fProb,
        rm,
        verdict(detect, screen),
        fkResolutionSKm,
        alpha,
        alphaConverged,
        snr,
        amplitudeCounts,
        amplitudeNmS,
        periodS,
        backAzimuthDeg,
        backAzimuthResidualDeg,
        waveSlownessSKm,
        waveSlownessResidualSKm,
        azimuthDeg,
        day);
  }
}
