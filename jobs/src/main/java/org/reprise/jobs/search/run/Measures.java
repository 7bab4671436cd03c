package org.reprise.jobs.search.run;

import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.settings.Detect;
import org.reprise.jobs.platform.settings.Screen;

/** What the thresholds look at in an arrival. */
public interface Measures {
  double cc();

  double snrCc();

  @Nullable Double slownessSKm();

  @Nullable Double fkPower();

  @Nullable Double fkResolutionSKm();

  @Nullable Double beamRatio();

  @Nullable Double fProb();

  /** The first threshold that the arrival fails; null if it passes all. */
  default @Nullable String verdict(Detect detect, Screen screen) {
    if (Math.abs(cc()) <= detect.minCc()) {
      return "cc";
    }
    if (snrCc() <= detect.minSnr()) {
      return "snr_cc";
    }
    if (!screen.enabled()) {
      return null;
    }
    Double resolution = fkResolutionSKm();
    Double slowness = slownessSKm();
    if (resolution != null && resolution <= screen.maxSlownessSKm()) {
      if (slowness != null && slowness > screen.maxSlownessSKm()) {
        return "slowness";
      }
      if (fails(fkPower(), screen.minFkPower())) {
        return "fk_power";
      }
    }
    if (fails(beamRatio(), screen.minBeamRatio())) {
      return "beam_ratio";
    }
    return fails(fProb(), screen.minFProb()) ? "f_prob" : null;
  }

  /** A threshold of zero switches its screen off. */
  private static boolean fails(@Nullable Double value, double minimum) {
    return value != null && minimum > 0 && value <= minimum;
  }
}
