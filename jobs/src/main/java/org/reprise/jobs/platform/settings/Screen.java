package org.reprise.jobs.platform.settings;

import java.io.Serializable;

/** The measurements made on each arrival's correlation traces, and the limits they must meet. */
public record Screen(
    @Key(
            fallback = "0.04",
            positive = true,
            max = 10,
            unit = "s/km",
            meaning =
                "The largest f-k slowness of the correlation traces: the signal's minus the master's.")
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
            fallback = "2",
            positive = true,
            max = 600,
            unit = "s",
            meaning = "The f-k window around the peak.")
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
            fallback = "2",
            positive = true,
            max = 600,
            unit = "s",
            meaning = "The window of the F statistic.")
        double fWindowS,
    @Key(fallback = "4", max = 600, unit = "s", meaning = "The highest F within this time counts.")
        double fSearchS,
    @Key(
            fallback = "1",
            max = 100,
            meaning = "The signal-to-noise ratio that the F probability assumes.")
        double fSnr,
    @Key(fallback = "true", meaning = "`false` measures everything and rejects nothing.")
        boolean enabled)
    implements Serializable {}
