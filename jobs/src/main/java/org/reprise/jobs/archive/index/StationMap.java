package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.platform.settings.Alias;
import org.reprise.jobs.platform.settings.Correction;
import org.reprise.jobs.platform.settings.Settings;

/** Which station each recorded channel serves, after aliases and the choice of channels. */
public final class StationMap implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Settings settings;
  private final Map<String, String> arrayOfMember = new HashMap<>();
  private final Pattern channels;

  public StationMap(Settings settings) {
    this.settings = settings;
    settings
        .arrays()
        .forEach((array, members) -> members.forEach(m -> arrayOfMember.put(m, array)));
    this.channels =
        Pattern.compile(
            settings.preprocess().channels().stream()
                .map(glob -> Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
                .collect(Collectors.joining("|")));
  }

  public List<Correction> corrections() {
    return settings.corrections();
  }

  /** The id under which a channel recorded at some time is used. */
  public ChannelId rename(ChannelId recorded, Instant time) {
    return settings.rename(recorded, time);
  }

  /**
   * The station of a renamed channel; empty if the settings leave the channel out. A lone sensor
   * whose code is also the name of an array goes by NET.STA.
   */
  public Optional<String> stationOf(ChannelId id) {
    return channels.matcher(id.channel()).matches()
        ? Optional.of(stationOfSite(id))
        : Optional.empty();
  }

  /** The same, whatever the channel code. */
  public String stationOfSite(ChannelId id) {
    String qualified = id.network() + "." + id.station();
    String alone = settings.arrays().containsKey(id.station()) ? qualified : id.station();
    return arrayOfMember.getOrDefault(qualified, arrayOfMember.getOrDefault(id.station(), alone));
  }

  /** The ids that a channel has during a span: more than one where an alias begins or ends. */
  public Set<ChannelId> namesOf(ChannelId recorded, Instant start, Instant end) {
    Set<ChannelId> names = new TreeSet<>(List.of(rename(recorded, start)));
    for (Alias alias : settings.aliases()) {
      for (Instant change : Arrays.asList(alias.start(), alias.end())) {
        if (change != null && change.isAfter(start) && change.isBefore(end)) {
          names.add(rename(recorded, change));
        }
      }
    }
    return names;
  }

  public List<String> stationsOf(Extent extent) {
    return namesOf(ChannelId.parse(extent.channel()), extent.start(), extent.end()).stream()
        .flatMap(id -> stationOf(id).stream())
        .distinct()
        .toList();
  }
}
