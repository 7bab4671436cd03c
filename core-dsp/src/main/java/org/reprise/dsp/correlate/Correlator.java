package org.reprise.dsp.correlate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.series.WindowSums;

/**
 * Correlates any number of templates of one shape with one stretch of a station's data. The data's
 * spectra and window norms are made once, here. Not for use by two threads at a time.
 */
public final class Correlator {
  /** A bound on a batch's spectra, in complex points. */
  private static final int BATCH_POINTS = 4 << 20;

  /** Templates go through in batches, so that a tile of data is used again while it is cached. */
  private final int batchSize;

  private final List<Series> data;
  private final Wavefield.Shape shape;
  private final Statistic statistic;
  private final int lags;
  private final int hop;
  private final Cells.Form form;
  private final BlockSums kernel;

  /** The channels must be equally long. There are {@code length - shape.span() + 1} lags. */
  public Correlator(Kernel kernel, List<Series> data, Wavefield.Shape shape, Statistic statistic) {
    this(kernel, data, shape, statistic, Cells.Form.SINGLE);
  }

  /** For {@link #pool}, which needs a linear statistic. */
  public Correlator(
      Kernel kernel,
      List<Series> data,
      Wavefield.Shape shape,
      Statistic statistic,
      Cells.Form form) {
    this.form = form;
    this.data = data;
    this.shape = shape;
    this.statistic = statistic;
    this.lags = Math.max(0, data.get(0).samples().length - shape.span() + 1);
    float[][] norms = data.stream().map(this::windowNorms).toArray(float[][]::new);
    BlockPlan plan =
        new BlockPlan(
            data, norms, shape, lags, kernel.blocksPerTransform(), form.groups().lags(), statistic);
    this.kernel = kernel.prepare(plan, statistic);
    this.hop = plan.hop();
    // With few channels the traces outweigh the data, and it is they that must stay cached.
    int most =
        data.size() <= 3 && form.lags() == 1
            ? 4
            : statistic.kind() == Statistic.Kind.JOINT ? 32 : 16;
    this.batchSize = Math.max(4, Math.min(most, BATCH_POINTS / plan.size() / data.size() / 4 * 4));
  }

  private float[] windowNorms(Series channel) {
    float[] norm = new float[Math.max(0, channel.samples().length - shape.length() + 1)];
    for (Span span : channel.valid()) {
      double[] energies = WindowSums.ofSquares(channel.samples(), span, shape.length());
      // A loop of its own, which the compiler vectorises.
      for (int i = 0; i < energies.length; i++) {
        energies[i] = Math.sqrt(energies[i]);
      }
      for (int i = 0; i < energies.length; i++) {
        norm[span.from() + i] = (float) energies[i];
      }
    }
    return norm;
  }

  /** Hands over each template's trace with its position in the list. The values are then reused. */
  public void correlate(List<Wavefield> templates, ObjIntConsumer<Trace> consumer) {
    float[][] sums = new float[Math.min(batchSize, templates.size())][lags];
    for (int first = 0; first < templates.size(); first += batchSize) {
      List<Wavefield> batch = batchAt(templates, first);
      kernel.sum(batch, sums);
      for (int t = 0; t < batch.size(); t++) {
        List<Trace.Stretch> stretches = new ArrayList<>();
        for (WorkingChannels stretch : WorkingChannels.of(batch.get(t), data, lags)) {
          average(batch.get(t), stretch, sums[t]);
          stretches.add(new Trace.Stretch(stretch.lags(), stretch.count()));
        }
        consumer.accept(new Trace(sums[t], stretches), first + t);
      }
    }
  }

  /** As {@link #correlate}, but in cells. */
  public void pool(List<Wavefield> templates, ObjIntConsumer<Cells> consumer) {
    Cells[] cells = new Cells[Math.min(batchSize, templates.size())];
    Arrays.setAll(cells, t -> Cells.of(form, lags, hop));
    for (int first = 0; first < templates.size(); first += batchSize) {
      List<Wavefield> batch = batchAt(templates, first);
      for (int t = 0; t < batch.size(); t++) {
        cells[t] = cells[t].reusedFor(batch.get(t));
      }
      List<Span> summed = kernel.pool(batch, cells);
      for (int t = 0; t < batch.size(); t++) {
        consumer.accept(finished(batch.get(t), cells[t], summed), first + t);
      }
    }
  }

  /** The channels that work change only in blocks that the kernel has summed, not pooled. */
  private Cells finished(Wavefield template, Cells cells, List<Span> summed) {
    List<WorkingChannels> all = WorkingChannels.of(template, data, lags);
    for (WorkingChannels working : all) {
      if (working.count() < template.channels().length) {
        cells.scale(working.lags(), makeUp(template, working));
        average(template, working, cells.values().sums);
      }
    }
    for (Span span : summed) {
      cells.clear(span);
      all.forEach(working -> cells.add(working.lags().within(span)));
    }
    return new Cells(
        form,
        cells.highest(),
        cells.sizes(),
        cells.values(),
        cells.between(),
        all.stream().map(own -> new Trace.Stretch(own.lags(), own.count())).toList());
  }

  private List<Wavefield> batchAt(List<Wavefield> templates, int first) {
    return templates.subList(first, Math.min(first + batchSize, templates.size())).stream()
        .map(this::toUnitEnergy)
        .toList();
  }

  private Wavefield toUnitEnergy(Wavefield template) {
    if (!template.shape().equals(shape)) {
      throw new IllegalArgumentException(template.shape() + " is not " + shape);
    }
    float[][] windows = new float[template.windows().length][template.length()];
    double[] energies = IntStream.range(0, windows.length).mapToDouble(template::energy).toArray();
    double totalWeight = template.totalWeight();
    double total = Arrays.stream(energies).sum();
    for (int w = 0; w < windows.length; w++) {
      double energy = statistic.kind() == Statistic.Kind.JOINT ? total : energies[w];
      double share =
          statistic.kind() == Statistic.Kind.STACK ? template.weights()[w] / totalWeight : 1;
      double scale = energy > 0 ? share / Math.sqrt(energy) : 0;
      for (int i = 0; i < windows[w].length; i++) {
        windows[w][i] = (float) (template.windows()[w][i] * scale);
      }
    }
    return new Wavefield(template.channels(), template.offsets(), windows, template.weights());
  }

  private void average(Wavefield template, WorkingChannels working, float[] values) {
    Span span = working.lags();
    int count = working.count();
    if (!statistic.isLinear()) {
      for (int i = span.from(); i < span.to(); i++) {
        values[i] = (float) statistic.ofMean(values[i] / count);
      }
    } else if (count < template.channels().length) {
      float factor = makeUp(template, working);
      for (int i = span.from(); i < span.to(); i++) {
        values[i] *= factor;
      }
    }
  }

  /** A linear statistic's template is scaled so that with all channels working the sum is right. */
  private float makeUp(Wavefield template, WorkingChannels working) {
    return statistic.kind() == Statistic.Kind.STACK
        ? (float) template.totalWeight() / (float) working.weight()
        : working.energy() > 0 ? (float) (1 / Math.sqrt(working.energy())) : 0;
  }
}
