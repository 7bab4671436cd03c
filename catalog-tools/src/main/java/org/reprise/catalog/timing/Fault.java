package org.reprise.catalog.timing;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Successive repeats in which a channel or a station shows the same fault.
 *
 * @param kind {@code clock}, {@code ambiguous} or {@code reversed}
 * @param before the last time before at which it was otherwise, a master's included; null if there
 *     is none
 * @param masterInDoubt no repeat agrees with the master, so the fault may be the master's, with the
 *     opposite sign
 */
public record Fault(
    String station,
    @Nullable String channel,
    String kind,
    @Nullable Double clockErrorS,
    @Nullable Double errorS,
    int nEvents,
    Instant firstSeen,
    Instant lastSeen,
    @Nullable Instant before,
    @Nullable Instant after,
    boolean masterInDoubt) {
  public static final String REVERSED = "reversed";

  /** A clock that is off by the same within this has not changed. */
  private static final double SAME_SECONDS = 0.02;

  /** By station and channel, then time. */
  public static List<Fault> among(List<Check> checks) {
    List<Fault> faults = new ArrayList<>();
    for (List<Check> own :
        checks.stream()
            .sorted(Comparator.comparing(Check::time))
            .collect(
                Collectors.groupingBy(
                    c -> c.station() + "\0" + Objects.toString(c.channel(), ""),
                    TreeMap::new,
                    Collectors.toList()))
            .values()) {
      runs(own.stream().filter(c -> c.delayS() != null).toList(), Check::verdict, faults);
      runs(own, c -> c.reversed() ? REVERSED : Check.CLEAN, faults);
    }
    return faults;
  }

  private static void runs(List<Check> checks, Function<Check, String> kindOf, List<Fault> faults) {
    NavigableSet<Instant> masters =
        checks.stream().map(Check::masterTime).collect(Collectors.toCollection(TreeSet::new));
    Set<String> vouched =
        checks.stream()
            .filter(c -> kindOf.apply(c).equals(Check.CLEAN))
            .map(Check::masterId)
            .collect(Collectors.toSet());
    for (int first = 0; first < checks.size(); first++) {
      Check opener = checks.get(first);
      String kind = kindOf.apply(opener);
      if (kind.equals(Check.CLEAN)) {
        continue;
      }
      List<Check> run = new ArrayList<>(List.of(opener));
      Instant before =
          nearest(
              first == 0 ? null : checks.get(first - 1).time(),
              masters.lower(opener.time()),
              Comparator.reverseOrder());
      Instant after = masters.higher(opener.time());
      for (int next = first + 1;
          next < checks.size() && (after == null || checks.get(next).time().isBefore(after));
          next++) {
        Check check = checks.get(next);
        if (kindOf.apply(check).equals(kind) && (kind.equals(REVERSED) || agree(opener, check))) {
          run.add(check);
          first = next;
        } else if (!isBlind(check, opener, kind)) {
          after = check.time();
        }
      }
      faults.add(
          of(
              run,
              kind,
              before,
              after,
              run.stream().noneMatch(c -> vouched.contains(c.masterId()))));
    }
  }

  /** A repeat that could not have shown the fault does not end it. */
  private static boolean isBlind(Check check, Check opener, String kind) {
    return !kind.equals(REVERSED) && !check.verdict().equals(Check.CLOCK) && agree(opener, check);
  }

  private static boolean agree(Check a, Check b) {
    return Math.abs(number(a.delayS()) - number(b.delayS()))
        <= Math.max(SAME_SECONDS, 4 * Math.hypot(number(a.errorS()), number(b.errorS())));
  }

  private static double number(@Nullable Double value) {
    return Objects.requireNonNull(value);
  }

  private static @Nullable Instant nearest(
      @Nullable Instant a, @Nullable Instant b, Comparator<Instant> order) {
    return Stream.of(a, b).filter(Objects::nonNull).min(order).orElse(null);
  }

  private static Fault of(
      List<Check> run,
      String kind,
      @Nullable Instant before,
      @Nullable Instant after,
      boolean masterInDoubt) {
    Double size = null;
    Double error = null;
    if (!kind.equals(REVERSED)) {
      double weight = run.stream().mapToDouble(c -> Math.pow(number(c.errorS()), -2)).sum();
      size =
          run.stream().mapToDouble(c -> number(c.delayS()) * Math.pow(number(c.errorS()), -2)).sum()
              / weight;
      error = 1 / Math.sqrt(weight);
    }
    Check first = run.get(0);
    return new Fault(
        first.station(),
        first.channel(),
        kind,
        size,
        error,
        run.size(),
        first.time(),
        run.get(run.size() - 1).time(),
        before,
        after,
        masterInDoubt);
  }

  /** The best guess of when it began: halfway from when it was last otherwise. */
  public @Nullable Instant start() {
    return before == null ? null : halfway(before, firstSeen);
  }

  public @Nullable Instant end() {
    return after == null ? null : halfway(lastSeen, after);
  }

  private static Instant halfway(Instant from, Instant to) {
    return from.plus(Duration.between(from, to).dividedBy(2)).truncatedTo(ChronoUnit.SECONDS);
  }
}
