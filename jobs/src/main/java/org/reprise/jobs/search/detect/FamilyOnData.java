package org.reprise.jobs.search.detect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.reprise.dsp.subspace.Subspace;
import org.reprise.jobs.platform.settings.Detect;

/**
 * A family's templates on one path, laid on a slab. The subspace is made anew for each, since the
 * data's noise, channels and sensors shape the templates.
 *
 * @param head the template whose windows are the frame
 * @param shifts by member, its lag less the head's
 */
record FamilyOnData(
    TemplateOnData head, List<TemplateOnData> members, int[] shifts, Subspace subspace) {
  /** A member of whose signal the vectors keep less is scanned by itself. */
  static final double LEAST_KEPT = 0.8;

  /** A family gets at most one vector for so many members. */
  private static final int MEMBERS_PER_VECTOR = 3;

  /** The families among some templates, as far as their heads are there. */
  static List<FamilyOnData> of(
      Families families, List<TemplateOnData> overlays, Function<String, Detect> detectAt) {
    Map<List<Object>, List<TemplateOnData>> groups = new LinkedHashMap<>();
    overlays.forEach(
        overlay ->
            families
                .placeOf(overlay.template())
                .filter(place -> !Double.isNaN(place.shift()))
                .ifPresent(
                    place ->
                        groups
                            .computeIfAbsent(
                                List.of(place.head(), Families.Path.of(overlay.template())),
                                key -> new ArrayList<>())
                            .add(overlay)));
    List<FamilyOnData> laid = new ArrayList<>();
    groups.forEach(
        (key, members) ->
            members.stream()
                .filter(own -> own.template().masterId().equals(key.get(0)))
                .findFirst()
                .ifPresent(
                    head -> {
                      List<Subspace.Member> aligned =
                          members.stream()
                              .map(
                                  own ->
                                      new Subspace.Member(
                                          own.wavefield(),
                                          families.placeOf(own.template()).orElseThrow().shift(),
                                          signalShare(own)))
                              .toList();
                      laid.add(
                          new FamilyOnData(
                              head,
                              members,
                              aligned.stream()
                                  .mapToInt(own -> (int) Math.round(own.shift()))
                                  .toArray(),
                              Subspace.of(
                                  head.wavefield(),
                                  aligned,
                                  Methods.statistic(detectAt.apply(head.template().station())),
                                  members.size() / MEMBERS_PER_VECTOR)));
                    }));
    return laid;
  }

  /**
   * Noise in a template counts against it less than it might, since a master must still find
   * itself.
   */
  private static double signalShare(TemplateOnData overlay) {
    return Math.max(
        0.6,
        overlay.windows().stream()
            .mapToDouble(w -> Objects.requireNonNullElse(w.signalShare(), 1.0))
            .average()
            .orElseThrow());
  }

  /** The share of a member's signal that the vectors keep. */
  double kept(int member) {
    return Math.min(1, subspace.kept(member) / signalShare(members.get(member)));
  }

  /** The traces that it takes. */
  int size() {
    return subspace.vectors().size() + 1;
  }
}
