package org.reprise.jobs.search.template;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Gain;

/** Station metadata as the bank stores it, so that a scan with the bank knows the gains. */
record EpochRow(
    String channel,
    Instant start,
    Instant end,
    double latitude,
    double longitude,
    double elevationM,
    @Nullable Double gain,
    @Nullable String gainUnit) {

  static EpochRow of(ChannelEpoch epoch) {
    Gain gain = epoch.gain();
    return new EpochRow(
        epoch.id().toString(),
        epoch.start(),
        epoch.end(),
        epoch.position().latitudeDeg(),
        epoch.position().longitudeDeg(),
        epoch.elevationM(),
        gain == null ? null : gain.countsPerUnit(),
        gain == null ? null : gain.unit());
  }

  ChannelEpoch epoch() {
    return new ChannelEpoch(
        ChannelId.parse(channel),
        start,
        end,
        new GeoPoint(latitude, longitude),
        elevationM,
        gain == null || gainUnit == null ? null : new Gain(gain, gainUnit));
  }
}
