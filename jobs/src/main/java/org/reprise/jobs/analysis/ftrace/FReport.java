package org.reprise.jobs.analysis.ftrace;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.reprise.catalog.input.Times;
import org.reprise.jobs.platform.chart.Figure;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.platform.chart.Panel;
import org.reprise.jobs.platform.console.Console;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;

/** An F analysis as a summary, a table and a plot. */
public final class FReport {
  private static final int PEAKS_SHOWN = 8;

  private FReport() {}

  public static void write(Storage storage, Location out, Console console, FAnalysis analysis) {
    Table.of(FAnalysis.Row.class).replace(storage, out.child("ftrace"), analysis.rows());
    console.line(
        "Mean correlation between channels: %s in the noise, at most %.2f in the signal",
        Words.fixed(analysis.noiseCc(), 2),
        analysis.rows().stream().mapToDouble(FAnalysis.Row::meanCc).max().orElseThrow());
    Double noiseCc = analysis.noiseCc();
    if (noiseCc != null && noiseCc > 0.15) {
      console.line("The noise is correlated across the array, so the probabilities are too high.");
    }
    analysis
        .predicted()
        .forEach((phase, time) -> console.line("Predicted %-3s %s", phase, Times.format(time)));
    console.line("");
    console.table(
        List.of("peak of F", "F", "semblance", "probability", "STA/LTA", "mean cc"),
        peaks(analysis).stream()
            .map(
                r ->
                    List.of(
                        Times.format(r.time()),
                        Words.fixed(r.f(), 1),
                        Words.fixed(r.semblance(), 2),
                        Words.fixed(r.probability(), 3),
                        Words.fixed(r.staLta(), 1),
                        Words.fixed(r.meanCc(), 2)))
            .toList());
    console.line("");
    console.line("Table  %s", out.child("ftrace"));
    if (Figure.save(
        storage, out.child("ftrace.png"), console, () -> figure(analysis).png(1100, 900))) {
      console.line("Plot   %s", out.child("ftrace.png"));
    }
  }

  /** The highest values of F that are a few windows apart, in order of time. */
  private static List<FAnalysis.Row> peaks(FAnalysis analysis) {
    List<FAnalysis.Row> peaks = new ArrayList<>();
    double apartMillis = 3000 * analysis.hypothesis().windowSeconds();
    for (FAnalysis.Row row :
        analysis.rows().stream().sorted(Comparator.comparingDouble(r -> -r.f())).toList()) {
      if (peaks.size() < PEAKS_SHOWN
          && peaks.stream()
              .allMatch(
                  peak ->
                      Duration.between(peak.time(), row.time()).abs().toMillis() > apartMillis)) {
        peaks.add(row);
      }
    }
    peaks.sort(Comparator.comparing(FAnalysis.Row::time));
    return peaks;
  }

  private static Figure figure(FAnalysis analysis) {
    List<FAnalysis.Row> rows = analysis.rows();
    Instant start = rows.get(0).time().truncatedTo(ChronoUnit.SECONDS);
    ToDoubleFunction<Instant> seconds = time -> Duration.between(start, time).toMillis() / 1e3;
    double[] x = rows.stream().map(FAnalysis.Row::time).mapToDouble(seconds).toArray();
    ArrayRecord array = analysis.array();
    Figure figure =
        new Figure(
            "%s, %s to %s Hz, steered to %s° and %s s/km"
                .formatted(
                    array.name(),
                    array.band().lowHz(),
                    array.band().highHz(),
                    Words.fixed(analysis.slowness().backAzimuthDeg(), 1),
                    Words.fixed(analysis.slowness().secondsPerKm(), 3)),
            "Seconds after " + Times.format(start));
    Map<String, ToDoubleFunction<FAnalysis.Row>> traces = new LinkedHashMap<>();
    traces.put("Beam (" + array.unit() + ")", FAnalysis.Row::beam);
    traces.put("Semblance", FAnalysis.Row::semblance);
    traces.put("F", FAnalysis.Row::f);
    traces.put("Probability, SNR " + analysis.hypothesis().snr(), FAnalysis.Row::probability);
    traces.put("STA/LTA", FAnalysis.Row::staLta);
    traces.forEach(
        (label, value) -> {
          Panel panel =
              figure
                  .panel(label)
                  .line(
                      "",
                      x,
                      rows.stream().mapToDouble(value).toArray(),
                      label.startsWith("Beam") ? Ink.BLACK : Ink.BLUE);
          analysis
              .predicted()
              .forEach((phase, time) -> panel.mark(seconds.applyAsDouble(time), phase));
        });
    return figure.range(x[0], x[x.length - 1]);
  }
}
