package org.reprise.catalog.relocate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.reprise.catalog.cover.Groups;
import org.reprise.catalog.event.CatalogEvent;

/**
 * Events that delays tie together.
 *
 * @param number from 1, the largest first
 * @param anchors the events whose listed positions mean something; theirs is the centroid that is
 *     kept
 * @param delays their events are numbered as in {@code events}
 */
public record Family(int number, List<CatalogEvent> events, Set<String> anchors, List<Delay> delays)
    implements Serializable {
  /** With fewer delays, a pair could move against each other. */
  private static final int LEAST_LINK = 3;

  /** The families, and a flagged row for each event that is in none. */
  public record Division(List<Family> families, List<Placed> alone) {}

  public static Division divide(List<CatalogEvent> events, Set<String> anchors, List<Delay> all) {
    List<Delay> delays =
        all.stream()
            .filter(
                d ->
                    events.get(d.first()).epicentre().isKnown()
                        && events.get(d.second()).epicentre().isKnown())
            .toList();
    Groups groups = new Groups(events.size());
    long[] pairs =
        delays.stream()
            .mapToLong(
                d -> (long) Math.min(d.first(), d.second()) << 32 | Math.max(d.first(), d.second()))
            .sorted()
            .toArray();
    for (int k = LEAST_LINK - 1; k < pairs.length; k++) {
      if (pairs[k] == pairs[k - LEAST_LINK + 1]) {
        groups.join((int) (pairs[k] >> 32), (int) pairs[k]);
      }
    }
    BitSet measured = new BitSet();
    delays.forEach(
        d -> {
          measured.set(d.first());
          measured.set(d.second());
        });
    int[] familyOf = new int[events.size()];
    int[] rank = new int[events.size()];
    Division division = new Division(new ArrayList<>(), new ArrayList<>());
    for (int[] members : groups.largestFirst()) {
      if (members.length == 1) {
        division.alone.add(
            Placed.flagged(
                events.get(members[0]).id(),
                null,
                !events.get(members[0]).epicentre().isKnown()
                    ? Relocation.NO_POSITION
                    : measured.get(members[0]) ? Relocation.TOO_FEW : Relocation.NO_DELAYS,
                0));
        continue;
      }
      List<CatalogEvent> own = Arrays.stream(members).mapToObj(events::get).toList();
      division.families.add(
          new Family(
              division.families.size() + 1,
              own,
              own.stream()
                  .map(CatalogEvent::id)
                  .filter(anchors::contains)
                  .collect(Collectors.toSet()),
              new ArrayList<>()));
      for (int i = 0; i < members.length; i++) {
        familyOf[members[i]] = division.families.size();
        rank[members[i]] = i;
      }
    }
    for (Delay d : delays) {
      if (familyOf[d.first()] > 0 && familyOf[d.first()] == familyOf[d.second()]) {
        division
            .families
            .get(familyOf[d.first()] - 1)
            .delays
            .add(d.renumbered(rank[d.first()], rank[d.second()]));
      }
    }
    return division;
  }
}
