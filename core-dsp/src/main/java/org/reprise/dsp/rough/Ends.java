package org.reprise.dsp.rough;

import java.util.ArrayList;
import java.util.List;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

/**
 * Fills the filters' start-up at the two ends of a station's data with a mirror image. The kernel
 * could not add the channels first in a block with masked samples, nor in the blocks beside it in
 * the lanes. The exact sums still know where the data ends.
 */
final class Ends {
  /** A longer filling would have a say in the noise level. */
  private static final double MOST_SHARE = 0.02;

  private Ends() {}

  /** Changes the samples. A channel that begins late or ends early stays masked there. */
  static List<Series> filled(List<Series> data) {
    List<Span> spans = data.stream().flatMap(channel -> channel.valid().stream()).toList();
    int from = spans.stream().mapToInt(Span::from).min().orElse(0);
    int to = spans.stream().mapToInt(Span::to).max().orElse(0);
    return data.stream().map(channel -> filled(channel, new Span(from, to))).toList();
  }

  private static Series filled(Series channel, Span all) {
    if (channel.valid().isEmpty()) {
      return channel;
    }
    float[] x = channel.samples();
    List<Span> valid = new ArrayList<>(channel.valid());
    Span first = valid.get(0);
    if (first.from() == all.from() && first.from() < MOST_SHARE * first.length()) {
      for (int i = 0; i < first.from(); i++) {
        x[i] = x[2 * first.from() - i];
      }
      valid.set(0, new Span(0, first.to()));
    }
    Span last = valid.get(valid.size() - 1);
    if (last.to() == all.to() && x.length - last.to() < MOST_SHARE * last.length()) {
      for (int i = last.to(); i < x.length; i++) {
        x[i] = x[2 * (last.to() - 1) - i];
      }
      valid.set(valid.size() - 1, new Span(last.from(), x.length));
    }
    return new Series(x, valid);
  }
}
