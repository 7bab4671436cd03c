package org.reprise.dsp.rough;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.ChannelTraces;
import org.reprise.dsp.correlate.Correlator;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Kernel;
import org.reprise.dsp.correlate.Statistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.correlate.Wavefield;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;

/**
 * Correlates roughly, to learn where exact sums are worth their cost: at a lower rate, and with the
 * channels of a stack added before the inverse transform. For templates of one length.
 */
public final class FirstPass {
  /** Fewer channels gain little by being added first. */
  public static final int FEWEST_ADDED = 3;

  /** The windows on which the low-pass's loss is sampled. */
  private static final int PROBES = 65;

  /** What templates must have in common to share the rough data. */
  public record Form(Decimation decimation, int length, boolean balanced) {
    /** Empty if a first pass would cost as much as the exact one. */
    public static Optional<Form> of(Wavefield template, Statistic statistic, double highestCycles) {
      boolean stack = statistic.kind() == Statistic.Kind.STACK;
      if (!stack && statistic.kind() != Statistic.Kind.JOINT) {
        return Optional.empty();
      }
      return Optional.of(
              new Form(
                  Decimation.of(template, highestCycles),
                  template.length(),
                  stack && template.channels().length >= FEWEST_ADDED))
          .filter(form -> form.balanced || form.decimation.step() > 1);
    }
  }

  private final Kernel kernel;
  private final List<Series> data;
  private final Statistic statistic;
  private final Form form;
  private final List<Series> rough;

  /** The share of each channel's noise energy that the low-pass leaves. */
  private final double[] kept;

  public FirstPass(Kernel kernel, List<Series> data, Statistic statistic, Form form) {
    this.kernel = kernel;
    this.data = data;
    this.statistic = statistic;
    this.form = form;
    this.rough = Ends.filled(data.stream().map(form.decimation::apply).toList());
    this.kept = IntStream.range(0, data.size()).mapToDouble(this::keptShare).toArray();
    if (form.balanced) {
      Balance.apply(rough, form.length / form.decimation.step());
    }
  }

  private double keptShare(int channel) {
    int step = form.decimation.step();
    float[] all = data.get(channel).samples();
    float[] few = rough.get(channel).samples();
    List<Span> valid = data.get(channel).valid();
    if (valid.isEmpty()) {
      return 1;
    }
    Span span = Collections.max(valid, Comparator.comparingInt(Span::length));
    int length = Math.max(0, span.length() / step - 1) / PROBES;
    double share =
        new Median()
            .evaluate(
                IntStream.range(0, PROBES)
                    .map(probe -> (span.from() + step - 1) / step + probe * length)
                    .mapToDouble(
                        at ->
                            step
                                * Simd.best().dot(few, at, few, at, length)
                                / Simd.best().dot(all, at * step, all, at * step, length * step))
                    .toArray());
    return share < 1 ? share : 1;
  }

  /**
   * Hands over each template's trace with its position in the list, in no set order. The values are
   * then reused.
   */
  public void correlate(List<Wavefield> templates, ObjIntConsumer<RoughTrace> consumer) {
    List<Wavefield> coarse = templates.stream().map(this::roughened).toList();
    float[] exact = new float[data.get(0).samples().length];
    IntStream.range(0, coarse.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                t -> coarse.get(t).shape(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (shape, own) ->
                new Correlator(
                        kernel,
                        rough,
                        shape,
                        form.balanced ? Statistic.JOINT : statistic,
                        Cells.Form.CRESTS)
                    .pool(
                        own.stream().map(coarse::get).toList(),
                        (trace, i) -> {
                          Wavefield template = templates.get(own.get(i));
                          consumer.accept(
                              new RoughTrace(
                                  trace,
                                  NoiseLevel.ofDecimated(
                                      trace, form.length, form.decimation.step()),
                                  form.decimation.step(),
                                  lag -> scale(template, lag),
                                  new DirectStatistic(template, data, statistic),
                                  exact),
                              own.get(i));
                        }));
  }

  /**
   * For a balanced form at the full rate: each template's whole trace, in the order of the list. It
   * is close to the exact one.
   */
  public void traces(
      List<Wavefield> templates, Wavefield.Shape shape, ObjIntConsumer<Trace> consumer) {
    new Correlator(kernel, rough, shape, Statistic.JOINT)
        .correlate(
            templates.stream().map(this::roughened).toList(),
            (trace, t) -> {
              for (Trace.Stretch stretch : trace.stretches()) {
                Span lags = stretch.lags();
                Simd.best()
                    .scale(
                        trace.values(),
                        lags.from(),
                        (float) scale(templates.get(t), lags.from() + lags.length() / 2),
                        trace.values(),
                        lags.from(),
                        lags.length());
              }
              consumer.accept(trace, t);
            });
  }

  private Wavefield roughened(Wavefield template) {
    Wavefield coarse = form.decimation.apply(template);
    for (int w = 0; form.balanced && w < coarse.windows().length; w++) {
      float[] window = coarse.windows()[w];
      double energy = Simd.best().dot(window, 0, window, 0, window.length);
      Simd.best()
          .scale(
              window,
              0,
              energy > 0 ? (float) (coarse.weights()[w] / Math.sqrt(energy)) : 0,
              window,
              0,
              window.length);
    }
    return coarse;
  }

  /** What turns a rough value near an exact lag into the statistic. */
  private double scale(Wavefield template, int lag) {
    double count = 0;
    double weights = 0;
    double squares = 0;
    double share = 0;
    for (int w : ChannelTraces.working(template, data, lag)) {
      count++;
      weights += template.weights()[w];
      squares += template.weights()[w] * template.weights()[w];
      share += kept[template.channels()[w]];
    }
    return weights > 0
        ? Math.sqrt(share / count) * (form.balanced ? Math.sqrt(squares * count) / weights : 1)
        : 1;
  }
}
