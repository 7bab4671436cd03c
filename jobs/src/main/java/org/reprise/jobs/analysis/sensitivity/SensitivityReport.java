package org.reprise.jobs.analysis.sensitivity;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.platform.chart.Figure;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.platform.chart.Panel;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;
import org.reprise.jobs.search.template.Template;

/** The experiment's outcome as a summary, tables and plots. */
public record SensitivityReport(
    Storage storage,
    Location out,
    Console console,
    Template template,
    @Nullable Double masterMagnitude) {
  private static final List<String> DETECTORS =
      List.of("STA/LTA on the beam", "correlation, one channel", "correlation, all channels");

  /** A row of the table of thresholds. Magnitudes are relative when the master has none. */
  public record Row(
      String detector,
      @Nullable Double magnitudeAtHalf,
      @Nullable Double magnitudeAtNineInTen,
      double falseShare) {}

  public void write(List<Trial> trials) {
    Curves curves = Curves.of(trials);
    List<Row> rows =
        curves.thresholds().stream()
            .map(
                t ->
                    new Row(
                        t.detector(),
                        magnitude(t.half()),
                        magnitude(t.nineInTen()),
                        t.falseShare()))
            .toList();
    Table.of(Trial.class).replace(storage, out.child("trials"), trials);
    Table.of(Curves.Detection.class).replace(storage, out.child("detection"), curves.detection());
    Table.of(Curves.Accuracy.class).replace(storage, out.child("alpha"), curves.accuracy());
    Table.of(Row.class).replace(storage, out.child("thresholds"), rows);

    Double beam = rows.get(0).magnitudeAtHalf();
    console.line("");
    console.table(
        List.of(
            "detector",
            "50% at " + scaleName(),
            "90% at",
            "gain over the beam",
            "fires on noise alone"),
        IntStream.range(0, rows.size())
            .mapToObj(
                i -> {
                  Row row = rows.get(i);
                  Double half = row.magnitudeAtHalf();
                  return List.of(
                      DETECTORS.get(i),
                      Words.fixed(half, 2),
                      Words.fixed(row.magnitudeAtNineInTen(), 2),
                      Words.fixed(i == 0 || beam == null || half == null ? null : beam - half, 2),
                      Words.percent(row.falseShare()));
                })
            .toList());
    if (rows.stream().anyMatch(row -> row.magnitudeAtHalf() == null)) {
      console.line(
          "A dash: the detector never crosses that share. See the plot; widen --range, or change the trigger.");
    }
    console.line("");
    console.table(
        List.of("cc", "trials", "median alpha / true", "within 10%"),
        curves.accuracy().stream()
            .map(
                a ->
                    List.of(
                        Words.fixed(a.ccFrom(), 3) + " to " + Words.fixed(a.ccTo(), 3),
                        Integer.toString(a.trials()),
                        Words.fixed(a.medianRatio(), 3),
                        Words.percent(a.shareWithinTenPercent())))
            .toList());
    console.line("");
    boolean drawn =
        Figure.save(
                storage, out.child("detection.png"), console, () -> detection(curves).png(900, 520))
            && Figure.save(
                storage, out.child("alpha.png"), console, () -> alpha(trials).png(900, 520));
    console.line("Tables%s are in %s", drawn ? ", detection.png and alpha.png" : "", out);
  }

  private String scaleName() {
    return masterMagnitude == null ? "relative magnitude" : "magnitude";
  }

  private @Nullable Double magnitude(@Nullable Double relative) {
    return relative == null ? null : relative + Objects.requireNonNullElse(masterMagnitude, 0.0);
  }

  private String title() {
    return "%s at %s, %s %s Hz, %s"
        .formatted(
            template.masterId(),
            template.station(),
            template.phase(),
            template.band(),
            Words.count(template.windows().size(), "channel"));
  }

  private Figure detection(Curves curves) {
    List<Curves.Detection> rows =
        curves.detection().stream().filter(row -> row.scale() > 0).toList();
    double[] x =
        rows.stream()
            .mapToDouble(row -> Objects.requireNonNull(magnitude(row.relativeMagnitude())))
            .toArray();
    Figure figure = new Figure(title(), "Immersed copy's " + scaleName());
    Panel panel = figure.panel("Detected (%)").range(-2, 102).level(50, "").level(90, "");
    List<ToDoubleFunction<Curves.Detection>> shares =
        List.of(Curves.Detection::beam, Curves.Detection::channel, Curves.Detection::array);
    for (int i = 0; i < shares.size(); i++) {
      panel.line(
          DETECTORS.get(i),
          x,
          rows.stream().mapToDouble(shares.get(i)).map(share -> 100 * share).toArray(),
          Ink.nth(i));
    }
    return figure;
  }

  private Figure alpha(List<Trial> trials) {
    List<Trial> copies = trials.stream().filter(trial -> trial.scale() > 0).toList();
    Figure figure = new Figure(title(), "Correlation coefficient of all channels").range(0, 1);
    figure
        .panel("Measured alpha / true scale")
        .range(0.5, 1.5)
        .level(0.9, "-10%")
        .level(1.1, "+10%")
        .dots(
            "",
            copies.stream().mapToDouble(Trial::cc).toArray(),
            copies.stream().mapToDouble(t -> t.alpha() / t.scale()).toArray(),
            Ink.BLUE,
            2.5);
    return figure;
  }
}
