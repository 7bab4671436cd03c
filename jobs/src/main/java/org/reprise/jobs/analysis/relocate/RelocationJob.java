package org.reprise.jobs.analysis.relocate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.relocate.Delay;
import org.reprise.catalog.relocate.Family;
import org.reprise.catalog.relocate.Placed;
import org.reprise.catalog.relocate.Relocation;
import org.reprise.catalog.relocate.Robust;
import org.reprise.jobs.analysis.findings.Findings;
import org.reprise.jobs.analysis.findings.RelocationTables;
import org.reprise.jobs.platform.chart.Figure;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.platform.chart.Panel;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.spark.Cluster;

/** Places each family in a task of its own, and shows the result. */
public final class RelocationJob {

  private static final int FAMILIES_SHOWN = 10;
  private static final int FAMILIES_DRAWN = 4;

  /** More error bars than this would hide the events. */
  private static final int MOST_BARS = 500;

  private RelocationJob() {}

  /** The anchors are the events whose listed positions mean something. */
  public static void run(
      Cluster cluster,
      Relocation relocation,
      List<CatalogEvent> events,
      Set<String> anchors,
      List<Delay> delays,
      Findings findings) {
    Map<Boolean, List<Delay>> known =
        delays.stream().collect(Collectors.partitioningBy(relocation.rays()::knows));
    List<Delay> unknown = known.getOrDefault(false, List.of());
    if (!unknown.isEmpty()) {
      findings.line(
          "Left out   %s at a station without coordinates or of an unknown phase: %s",
          Words.count(unknown.size(), "delay"),
          Words.some(unknown.stream().map(d -> d.station() + " " + d.phase()).distinct().toList()));
    }
    Family.Division division = Family.divide(events, anchors, known.getOrDefault(true, List.of()));
    List<Relocation.Result> results =
        cluster.spread(division.families()).map(relocation::of).collect();
    List<Placed> rows =
        Stream.concat(
                results.stream().flatMap(result -> result.rows().stream()),
                division.alone().stream())
            .toList();
    findings.store(RelocationTables.LOCATIONS, Placed.class, rows);
    findings.line(
        "Delays     %,d within families; %,d of them disagree with the rest and count for nothing",
        division.families().stream().mapToLong(family -> family.delays().size()).sum(),
        results.stream().mapToLong(Relocation.Result::outliers).sum());
    Map<String, Long> flags =
        rows.stream()
            .map(Placed::flag)
            .filter(Objects::nonNull)
            .collect(Collectors.groupingBy(flag -> flag, Collectors.counting()));
    List<List<Placed>> families =
        results.stream()
            .map(result -> result.rows().stream().filter(row -> row.flag() == null).toList())
            .filter(placed -> !placed.isEmpty())
            .toList();
    findings.line(
        "Placed     %,d of %s%s",
        families.stream().mapToInt(List::size).sum(),
        Words.count(rows.size(), "event"),
        flags.isEmpty() ? "" : "; flagged: " + Words.tally(flags));
    if (flags.containsKey("geometry")) {
      findings.line(
          "           For `geometry`, the stations would leave an error over %s km (--max-error-km).",
          Words.plain(relocation.maxErrorKm()));
    }
    if (!families.isEmpty()) {
      findings.table(
          List.of(
              "family",
              "placed",
              "latitude",
              "longitude",
              "radius km",
              "median error km",
              "median rms s"),
          families.stream().limit(FAMILIES_SHOWN).map(RelocationJob::cells).toList());
    }
    for (int f = 0; f < FAMILIES_DRAWN; f++) {
      String name = f == 0 ? "map" : "map-" + (f + 1);
      findings.discard(name + ".png");
      if (f < families.size()) {
        List<Placed> family = families.get(f);
        findings.picture(
            name,
            "Family "
                + family.get(0).family()
                + ", from its centroid. Bars are one standard error.",
            () -> map(family, anchors));
      }
    }
  }

  private static double[] column(List<Placed> rows, Function<Placed, @Nullable Double> figure) {
    return rows.stream().mapToDouble(row -> Objects.requireNonNull(figure.apply(row))).toArray();
  }

  private static double[] lengths(double[] east, double[] north) {
    return IntStream.range(0, east.length)
        .mapToDouble(i -> Math.hypot(east[i], north[i]))
        .toArray();
  }

  private static List<String> cells(List<Placed> family) {
    return List.of(
        String.valueOf(family.get(0).family()),
        Words.whole(family.size()),
        Words.fixed(Robust.median(column(family, Placed::latitude)), 4),
        Words.fixed(Robust.median(column(family, Placed::longitude)), 4),
        Words.fixed(
            Arrays.stream(lengths(column(family, Placed::eastKm), column(family, Placed::northKm)))
                .max()
                .orElseThrow(),
            3),
        Words.fixed(
            Robust.median(
                lengths(column(family, Placed::eastErrorKm), column(family, Placed::northErrorKm))),
            3),
        Words.fixed(Robust.median(column(family, Placed::rmsResidualS)), 4));
  }

  private static byte[] map(List<Placed> family, Set<String> anchors) {
    double[] east = column(family, Placed::eastKm);
    double[] north = column(family, Placed::northKm);
    double[] eastError = column(family, Placed::eastErrorKm);
    double[] northError = column(family, Placed::northErrorKm);
    double half =
        1.08
            * IntStream.range(0, east.length)
                .mapToDouble(
                    i ->
                        Math.max(
                            Math.abs(east[i]) + eastError[i], Math.abs(north[i]) + northError[i]))
                .max()
                .orElseThrow();
    Figure figure =
        new Figure(
                "Family " + family.get(0).family() + ": " + Words.count(family.size(), "event"),
                "East (km)")
            .range(-half, half);
    Panel panel = figure.panel("North (km)").range(-half, half);
    if (east.length <= MOST_BARS) {
      double gap = Double.NaN;
      panel.line(
          "",
          IntStream.range(0, east.length)
              .boxed()
              .flatMapToDouble(
                  i ->
                      DoubleStream.of(
                          east[i] - eastError[i],
                          east[i] + eastError[i],
                          gap,
                          east[i],
                          east[i],
                          gap))
              .toArray(),
          IntStream.range(0, east.length)
              .boxed()
              .flatMapToDouble(
                  i ->
                      DoubleStream.of(
                          north[i],
                          north[i],
                          gap,
                          north[i] - northError[i],
                          north[i] + northError[i],
                          gap))
              .toArray(),
          Ink.GREY);
    }
    panel.dots("events", east, north, Ink.BLUE, east.length <= MOST_BARS ? 6 : 2);
    List<Placed> masters = family.stream().filter(row -> anchors.contains(row.eventId())).toList();
    if (!masters.isEmpty()) {
      panel.dots(
          "masters", column(masters, Placed::eastKm), column(masters, Placed::northKm), Ink.RED, 9);
    }
    return figure.png(660, 680);
  }
}
