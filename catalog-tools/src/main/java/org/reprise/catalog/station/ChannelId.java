package org.reprise.catalog.station;

import java.io.Serializable;

/** One component of one sensor, by its SEED codes. A code that is absent is empty. */
public record ChannelId(String network, String station, String location, String channel)
    implements Comparable<ChannelId>, Serializable {

  /** Trims the codes, reads the location {@code --} as empty, and keeps dots out of them. */
  public ChannelId {
    network = clean(network);
    station = clean(station);
    location = location.trim().equals("--") ? "" : clean(location);
    channel = clean(channel);
  }

  /** The inverse of {@link #toString}. */
  public static ChannelId parse(String dotted) {
    String[] codes = dotted.split("\\.", -1);
    if (codes.length != 4) {
      throw new IllegalArgumentException("not NET.STA.LOC.CHA: " + dotted);
    }
    return new ChannelId(codes[0], codes[1], codes[2], codes[3]);
  }

  private static String clean(String code) {
    return code.trim().replace('.', '_');
  }

  @Override
  public int compareTo(ChannelId other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public String toString() {
    return network + "." + station + "." + location + "." + channel;
  }
}
