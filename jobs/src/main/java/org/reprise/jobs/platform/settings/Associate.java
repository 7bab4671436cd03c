package org.reprise.jobs.platform.settings;

import java.io.Serializable;

/** When arrivals make an event. */
public record Associate(
    @Key(
            fallback = "3",
            min = 1,
            max = 10_000,
            meaning = "The stations that an event needs. An array counts once.")
        int minStations,
    @Key(
            fallback = "6",
            positive = true,
            max = 3600,
            unit = "s",
            meaning = "The origin times of an event's arrivals agree within this.")
        double windowS,
    @Key(
            fallback = "0.7",
            positive = true,
            meaning = "How far an arrival's relative magnitude may lie from its event's.")
        double maxRmResidual,
    @Key(
            fallback = "360",
            positive = true,
            max = 360,
            unit = "degrees",
            meaning = "The widest gap between an event's stations.")
        double maxAzimuthalGapDeg,
    @Key(
            fallback = "4",
            max = 3600,
            unit = "s",
            meaning = "Arrivals of two masters this close at one station are the same signal.")
        double sameSignalS)
    implements Serializable {}
