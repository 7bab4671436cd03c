package org.reprise.dsp.correlate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

/**
 * Lags at which the same windows of a template lie on real data.
 *
 * @param energy the template's energy in those windows
 * @param weight the sum of their weights
 */
record WorkingChannels(Span lags, int count, double energy, double weight) {
  /** In order, leaving out the lags at which no channel works. */
  static List<WorkingChannels> of(Wavefield template, List<Series> data, int lags) {
    record Change(int lag, int window) {}
    List<Change> changes = new ArrayList<>();
    double[] energies = new double[template.channels().length];
    for (int w = 0; w < energies.length; w++) {
      energies[w] = template.energy(w);
      for (Span span : data.get(template.channels()[w]).valid()) {
        int from = Math.max(0, span.from() - template.offsets()[w]);
        int to = Math.min(lags, span.to() - template.length() + 1 - template.offsets()[w]);
        if (from < to) {
          changes.add(new Change(from, w));
          changes.add(new Change(to, w));
        }
      }
    }
    changes.sort(Comparator.comparingInt(Change::lag));
    List<WorkingChannels> stretches = new ArrayList<>();
    BitSet working = new BitSet();
    for (int i = 0; i + 1 < changes.size(); i++) {
      working.flip(changes.get(i).window());
      Span span = new Span(changes.get(i).lag(), changes.get(i + 1).lag());
      if (span.length() > 0 && !working.isEmpty()) {
        double energy = working.stream().mapToDouble(w -> energies[w]).sum();
        stretches.add(
            new WorkingChannels(
                span,
                working.cardinality(),
                energy,
                working.stream().mapToDouble(w -> template.weights()[w]).sum()));
      }
    }
    return stretches;
  }
}
