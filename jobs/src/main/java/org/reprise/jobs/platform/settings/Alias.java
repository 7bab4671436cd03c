package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;

/** Another name for channels that were renamed, over a half-open span of time. */
public record Alias(
    @Key(meaning = "The recorded id, NET.STA.LOC.CHA. A code of `*` matches any.") String from,
    @Key(meaning = "The id to use instead. A code of `*` stays as recorded.") String to,
    @Key(meaning = "The alias holds from this time on.") @Nullable Instant start,
    @Key(meaning = "The alias holds before this time.") @Nullable Instant end)
    implements Serializable {
  private static final String ANY = "*";

  /** Whether the alias holds for this channel at this time. */
  public boolean matches(ChannelId id, Instant time) {
    if ((start != null && time.isBefore(start)) || (end != null && !time.isBefore(end))) {
      return false;
    }
    return fill(from, id).equals(id);
  }

  /** The channel's new id, or the same id where the alias does not hold. */
  public ChannelId apply(ChannelId id, Instant time) {
    return matches(id, time) ? fill(to, id) : id;
  }

  /** Whether the text is four codes, each either literal or a lone star. */
  static boolean isPattern(String text) {
    return text.matches("((\\*|[^.*?]*)\\.){3}(\\*|[^.*?]*)");
  }

  private static ChannelId fill(String pattern, ChannelId id) {
    ChannelId codes = ChannelId.parse(pattern);
    return new ChannelId(
        fill(codes.network(), id.network()),
        fill(codes.station(), id.station()),
        fill(codes.location(), id.location()),
        fill(codes.channel(), id.channel()));
  }

  private static String fill(String pattern, String code) {
    return pattern.equals(ANY) ? code : pattern;
  }
}
