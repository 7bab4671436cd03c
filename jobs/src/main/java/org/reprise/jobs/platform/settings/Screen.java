package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import java.util.OptionalDouble;

/** The measurements made on each arrival's correlation traces, and the limits they must meet. */
public record Screen(
    @Key(
            fallback = "0",
            released = "0.04",
            max = 10,
            unit = "s/km",
            meaning =
                "The largest f-k slowness of the correlation traces: the signal's minus the master's. 0 is 0.04, or what the array resolves if that is more.")
        double maxSlownessSKm,
    @Key(fallback = "0.39", max = 1, meaning = "The relative f-k power that an arrival needs.")
        double minFkPower,
    @Key(
            fallback = "0.58",
            max = 1,
            meaning = "The least ratio of the beam to the mean of the channels' nearest maxima.")
        double minBeamRatio,
    @Key(fallback = "0.3", max = 1, meaning = "The F probability that an arrival needs.")
        double minFProb,
    @Key(
            fallback = "0",
            released = "2",
            max = 600,
            unit = "s",
            meaning =
                "The f-k window around the peak. 0 follows the band, the template and the aperture.")
        double fkWindowS,
    @Key(
            fallback = "0.35",
            positive = true,
            max = 10,
            unit = "s/km",
            meaning = "How far from zero slowness f-k searches.")
        double fkRangeSKm,
    @Key(
            fallback = "20",
            positive = true,
            max = 3600,
            unit = "s",
            meaning =
                "With a longer template, f-k uses the part of this length that carries the correlation.")
        double fkPartS,
    @Key(
            fallback = "0",
            released = "2",
            max = 600,
            unit = "s",
            meaning = "The window of the F statistic. 0 follows the band and the template.")
        double fWindowS,
    @Key(
            fallback = "-1",
            released = "4",
            min = -1,
            max = 600,
            unit = "s",
            meaning = "The highest F within this time counts. Below 0 it is twice the window of F.")
        double fSearchS,
    @Key(
            fallback = "1",
            max = 100,
            meaning = "The signal-to-noise ratio that the F probability assumes.")
        double fSnr,
    @Key(fallback = "true", meaning = "`false` measures everything and rejects nothing.")
        boolean enabled)
    implements Serializable {
  /** Of Gibbons and Ringdal (2006), for arrays that resolve it. */
  private static final double USUAL_LIMIT_S_KM = 0.04;

  /** Of Bobrov, Kitov and Zerbo, for bands 1 to 2 Hz wide. */
  private static final double USUAL_WINDOW_S = 2;

  /**
   * The limit on slowness at an array of some resolution; empty if the array is too small for one.
   */
  public OptionalDouble slownessLimit(double resolutionSKm) {
    double limit =
        maxSlownessSKm > 0
            ? maxSlownessSKm
            : Math.max(USUAL_LIMIT_S_KM, Math.min(resolutionSKm, fkRangeSKm / 4));
    return resolutionSKm <= limit ? OptionalDouble.of(limit) : OptionalDouble.empty();
  }

  /** Long enough for a wave at the usual limit to cross the array. */
  public double fkWindow(double widthHz, double templateS, double apertureKm) {
    return fkWindowS > 0
        ? fkWindowS
        : Math.max(peakWindow(widthHz, templateS), USUAL_LIMIT_S_KM * apertureKm);
  }

  public double fWindow(double widthHz, double templateS) {
    return fWindowS > 0 ? fWindowS : peakWindow(widthHz, templateS);
  }

  public double fSearch(double widthHz, double templateS) {
    return fSearchS >= 0 ? fSearchS : 2 * fWindow(widthHz, templateS);
  }

  /** A correlation peak lasts about one over the bandwidth. Much more than that is only noise. */
  private static double peakWindow(double widthHz, double templateS) {
    return Math.min(templateS, Math.max(2 / widthHz, Math.min(USUAL_WINDOW_S, 4 / widthHz)));
  }
}
