package org.reprise.catalog.event;

import java.io.Serializable;
import java.time.Instant;
import org.reprise.catalog.station.ChannelId;

/**
 * When a phase of a known event reached a station. The case of a phase name matters: pP, PP.
 *
 * @param network empty if the pick does not say, like the location
 * @param doubt of two picks for one window, the one with less is used
 */
public record Pick(
    String eventId,
    String station,
    String phase,
    Instant time,
    String network,
    String location,
    int doubt)
    implements Serializable {
  // Each outweighs those below it together.
  static final int WEIGHTLESS = 4;
  static final int UNASSOCIATED = 2;
  static final int AUTOMATIC = 1;

  public Pick(String eventId, String station, String phase, Instant time) {
    this(eventId, station, phase, time, "", "", 0);
  }

  /** At a station written STA, NET.STA, or NET.STA.LOC.CHA. */
  public static Pick at(String eventId, String dotted, String phase, Instant time) {
    String[] codes = dotted.split("\\.", -1);
    return codes.length == 1
        ? new Pick(eventId, dotted, phase, time)
        : new Pick(eventId, codes[1], phase, time, codes[0], codes.length > 2 ? codes[2] : "", 0)
            .with("", "", 0);
  }

  /** With codes from elsewhere, where they are given, and more doubt. */
  Pick with(String otherNetwork, String otherLocation, int moreDoubt) {
    String place = otherLocation.isEmpty() ? location : otherLocation;
    return new Pick(
        eventId,
        station,
        phase,
        time,
        otherNetwork.isEmpty() ? network : otherNetwork,
        place.equals("--") ? "" : place,
        doubt + moreDoubt);
  }

  Pick of(String otherEventId) {
    return new Pick(otherEventId, station, phase, time, network, location, doubt);
  }

  /**
   * Whether every code that both give agrees, in any case. Hi-net's files have the network in the
   * station's code, as in N.AAAH.
   */
  public boolean isAt(ChannelId site) {
    if (!location.isEmpty() && !location.equalsIgnoreCase(site.location())) {
      return false;
    }
    String code = station.replace('.', '_');
    if (code.equalsIgnoreCase(site.station())) {
      return network.isEmpty()
          || site.network().isEmpty()
          || network.equalsIgnoreCase(site.network());
    }
    int dot = site.station().indexOf('_');
    return dot > 0
        && dot <= 2
        && code.equalsIgnoreCase(site.station().substring(dot + 1))
        && (network.isEmpty()
            ? site.network().isEmpty()
            : network.equalsIgnoreCase(site.station().substring(0, dot)));
  }

  /** The codes that it gives. */
  public String site() {
    return (network.isEmpty() ? "" : network + ".")
        + station
        + (location.isEmpty() ? "" : "." + location);
  }
}
