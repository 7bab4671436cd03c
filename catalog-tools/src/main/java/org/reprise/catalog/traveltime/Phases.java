package org.reprise.catalog.traveltime;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.reprise.catalog.event.Pick;

/** Which of a bulletin's phase names stand for which of ours. */
public final class Phases {
  // Case is free, except that a small p or s before a capital is the upward leg of a depth phase.
  private static final Pattern FIRST_P =
      Pattern.compile("(?!p[PS])(?i:P(n|g|b|\\*|1|diff?|KP(ab|bc|df|dif|2)?|KIKP)?)");
  private static final Pattern FIRST_S =
      Pattern.compile("(?!s[PS])(?i:S(n|g|b|\\*|1|diff?|KS(ac|df)?|KIKS)?)");

  private Phases() {}

  /**
   * Whether a bulletin could call the first P this: P, Pn, Pg, Pb, P*, Pdiff, PKP and its branches.
   */
  public static boolean isFirstP(String phase) {
    return FIRST_P.matcher(phase).matches();
  }

  /** The like of {@link #isFirstP} for S. */
  public static boolean isFirstS(String phase) {
    return FIRST_S.matcher(phase).matches();
  }

  /**
   * The least doubtful pick for a phase; P and Pn take any first P, and S and Sn any first S. Among
   * equals it is one with this very name, and the earliest.
   */
  public static Optional<Pick> pickFor(String phase, List<Pick> picksAtOneStation) {
    Predicate<String> family =
        switch (phase) {
          case "P", "Pn" -> Phases::isFirstP;
          case "S", "Sn" -> Phases::isFirstS;
          default -> name -> false;
        };
    return picksAtOneStation.stream()
        .filter(pick -> phase.equals(pick.phase()) || family.test(pick.phase()))
        .min(
            Comparator.comparingInt(Pick::doubt)
                .thenComparing(pick -> !phase.equals(pick.phase()))
                .thenComparing(pick -> pick.location().isEmpty())
                .thenComparing(Pick::time)
                .thenComparing(Pick::phase)
                .thenComparing(Pick::station));
  }
}
